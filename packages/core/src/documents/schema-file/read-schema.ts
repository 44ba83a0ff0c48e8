// Reads a schema file strictly: what is misspelt or ambiguous is an error with its line, as a rule
// that is quietly dropped may be the one that guards the data.
import { invalid, mustBe, text } from "../../api/arguments.js";
import { parseDuration } from "../../api/duration.js";
import { decodeText } from "../../formats/decode-text.js";
import { LanternError } from "../../lantern-error.js";
import { quote } from "../../quote.js";
import { atLineOf, parseTree, type Tree } from "../../formats/yaml-tree.js";
import { checkName } from "../checks.js";
import { CompiledRules } from "../compiled-rules.js";
import { RULE_FIELDS, type RuleKind, ruleListsOf, type RuleRow } from "../state/rule-fields.js";
import type { Rules } from "../types.js";
import { NOUNS, type Schema, SECTIONS, targetsOf, textFieldsOf } from "./sections.js";
import { QUOTING_ADVICE, withAdvice } from "./with-advice.js";

export interface SchemaFile {
  schema: Schema;
  /** What is valid, but unlikely to be meant. Each begins with its line. */
  warnings: string[];
}

/**
 * It compiles every expression. An error's message begins with its line, if it has one.
 * `documentMethods` are the paths of `api.DatabaseService`.
 */
export function readSchema(bytes: Uint8Array, documentMethods: readonly string[]): SchemaFile {
  const source = decodeText(bytes).text;
  try {
    return readSections(parseTree(source), documentMethods);
  } catch (error) {
    throw error instanceof LanternError ? withAdvice(error, source) : error;
  }
}

function readSections(root: Tree, documentMethods: readonly string[]): SchemaFile {
  const sections = fieldsOf(root, "the schema", SECTIONS);
  if (sections.size === 0)
    throw invalid(`the schema is empty: it needs one of ${SECTIONS.join(", ")}`);
  const schema: Record<string, object[]> = {};
  const warnings: string[] = [];
  for (const section of SECTIONS) {
    if (!sections.has(section)) continue;
    const entries = [...entriesOf(sections.get(section)!, section)];
    schema[section] =
      section === "labels"
        ? entries
            .map(([name, tree]) => readLabel(name, tree))
            .filter(({ halfLifeMs }) => halfLifeMs !== Infinity)
        : entries.map(([name, tree]) => readRule(section, name, tree, warnings, documentMethods));
  }
  return { schema, warnings };
}

function readLabel(label: string, tree: Tree): Rules["labels"][0] {
  const owner = `the label ${quote(label)}`;
  const given = fieldsOf(tree, owner, ["halfLife"]).get("halfLife");
  const halfLife = textOf(given, "halfLife", owner, tree);
  return atLineOf(given!, () => {
    const halfLifeMs = parseDuration(halfLife, "halfLife");
    if (halfLifeMs < 1) throw mustBe("halfLife", "1ms or more", halfLife);
    return { label: text("a label", label), halfLifeMs };
  });
}

function readRule(
  kind: RuleKind,
  name: string,
  tree: Tree,
  warnings: string[],
  documentMethods: readonly string[],
): RuleRow {
  const owner = `the ${NOUNS[kind]} ${quote(name)}`;
  const fields = fieldsOf(tree, owner, [...textFieldsOf(kind), "targets"]);
  const rule: RuleRow = { name: atLineOf(tree, () => checkName("a rule's name", name)) };
  for (const field of textFieldsOf(kind)) {
    const given = fields.get(field);
    const isOmitted = kind === "triggers" && field === "expression" && given === undefined;
    const value = isOmitted ? "" : textOf(given, field, owner, tree);
    const check = field === "gtype" || field === "method" ? checkName : text;
    rule[field] = atLineOf(given ?? tree, () => check(field, value));
  }
  const [words, targets] = [targetsOf(kind), readTargets(kind, fields.get("targets"))];
  RULE_FIELDS[kind].flags.forEach((flag, at) => (rule[flag] = targets.includes(words[at])));

  const code =
    kind === "triggers" && rule.expression !== ""
      ? tree
      : (fields.get("trigger") ?? fields.get("expression")!);
  atLineOf(code, () => CompiledRules.of(ruleListsOf((each) => (each === kind ? [rule] : []))));
  if (targets.length === 0)
    warnings.push(`line ${tree.line}: ${owner} has no targets, so it never runs`);
  if (kind === "authorizers" && !couldBeMethod(String(rule.method), documentMethods)) {
    const problem = `${quote(rule.method)} is not a method such as /api.DatabaseService/GetDoc`;
    warnings.push(`line ${fields.get("method")!.line}: ${problem}, so ${owner} guards nothing`);
  }
  return rule;
}

function readTargets(kind: RuleKind, tree: Tree | undefined): string[] {
  const words = targetsOf(kind);
  if (tree === undefined) return [words[0]];
  return (tree.kind === "list" ? tree.items : [tree]).map((item) => {
    if (item.kind === "scalar" && words.includes(item.spelling)) return item.spelling;
    throw invalid(
      `line ${item.line}: targets must be ${words.join(", ")} or a list of both, not ${describe(item)}`,
    );
  });
}

function couldBeMethod(path: string, documentMethods: readonly string[]): boolean {
  if (/^\/api\.DatabaseService\//i.test(path)) return documentMethods.includes(path);
  return /^\/\w+(\.\w+)+\/[A-Z]\w*$/.test(path);
}

/** A key with nothing under it is an empty map, as when all its entries are commented out. */
function entriesOf(tree: Tree, owner: string): Map<string, Tree> {
  if (tree.kind === "map") return tree.entries;
  if (isNull(tree) || (tree.kind === "list" && tree.items.length === 0)) return new Map();
  throw invalid(
    `line ${tree.line}: ${owner} must be a map of "name: …" entries, not ${describe(tree)}`,
  );
}

function fieldsOf(tree: Tree, owner: string, known: readonly string[]): Map<string, Tree> {
  const fields = entriesOf(tree, owner);
  for (const [name, { line }] of fields) {
    if (known.includes(name)) continue;
    throw invalid(`line ${line}: ${owner} cannot have ${quote(name)}, only ${known.join(", ")}`);
  }
  return fields;
}

/** A scalar as it was spelt, so the gtype `007` and the expression `true` stay text. */
function textOf(tree: Tree | undefined, field: string, owner: string, parent: Tree): string {
  if (tree === undefined || isNull(tree))
    throw invalid(`line ${(tree ?? parent).line}: ${owner} has no ${field}`);
  if (tree.kind === "scalar") return tree.spelling;
  throw invalid(
    `line ${tree.line}: ${field} must be text, not ${describe(tree)}; ${QUOTING_ADVICE}`,
  );
}

function isNull(tree: Tree): boolean {
  return tree.kind === "scalar" && tree.value === null;
}

function describe(tree: Tree): string {
  return tree.kind === "scalar" ? quote(tree.spelling) : `a ${tree.kind}`;
}
