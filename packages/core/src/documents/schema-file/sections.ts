// The shape of the file: five sections, each a map from a name to its fields.
import { durationText } from "../../api/duration-text.js";
import { RULE_FIELDS, type RuleKind, rowsOf } from "../state/rule-fields.js";
import type { Rules } from "../types.js";

/** A section that is absent is not managed by the file. */
export type Schema = Partial<Omit<Rules, "version">>;
export type Section = keyof Schema;
/** An entry as the file has it. What has its default value is left out. */
export type Fields = Record<string, string | string[]>;

/** What messages call one entry of each section, in the order that they are written. */
export const NOUNS: Record<Section, string> = {
  labels: "label",
  constraints: "constraint",
  triggers: "trigger",
  indexes: "index",
  authorizers: "authorizer",
};
export const SECTIONS = Object.keys(NOUNS) as Section[];

/** The file's word for each of a kind's flags: `docs` for `targetDocs`. The first is the default. */
export function targetsOf(kind: RuleKind): string[] {
  return RULE_FIELDS[kind].flags.map((flag) => flag.slice("target".length).toLowerCase());
}

export function textFieldsOf(kind: RuleKind): string[] {
  return RULE_FIELDS[kind].texts.filter((field) => field !== "name");
}

export function entriesOf(schema: Schema, section: Section): Map<string, Fields> {
  if (section === "labels") {
    const labels = schema.labels ?? [];
    return new Map(
      labels.map(({ label, halfLifeMs }) => [label, { halfLife: durationText(halfLifeMs) }]),
    );
  }
  const [words, { flags }] = [targetsOf(section), RULE_FIELDS[section]];
  return new Map(
    rowsOf(schema, section).map((rule) => {
      const fields: Fields = {};
      for (const field of textFieldsOf(section))
        if (rule[field]) fields[field] = String(rule[field]);
      const targets = words.filter((_, at) => rule[flags[at]]);
      if (targets.join() !== words[0]) fields.targets = targets;
      return [String(rule.name), fields];
    }),
  );
}
