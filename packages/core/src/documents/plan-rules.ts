import { sha256 } from "@noble/hashes/sha2.js";
import { bytesToHex } from "@noble/hashes/utils.js";
import {
  eachItem,
  flag,
  invalid,
  optionalNumber,
  optionalText,
  required,
  text,
} from "../api/arguments.js";
import type { HalfLife } from "../api/types.js";
import { LanternError } from "../lantern-error.js";
import { halfLivesOf } from "../queries/stats.js";
import { quote } from "../quote.js";
import type { Store } from "../store/store.js";
import { checkName } from "./checks.js";
import { CompiledRules } from "./compiled-rules.js";
import { toUtf8 } from "../encodings.js";
import type { SetRules } from "./state/commands.js";
import { compareText } from "./state/refs.js";
import {
  NO_RULES,
  RULE_FIELDS,
  type RuleKind,
  ruleListsOf,
  type RuleRow,
  rowsOf,
} from "./state/rule-fields.js";
import type { RuleLists, Rules, RulesInput } from "./types.js";

/** Each index and trigger is work on every write that it applies to. */
const MAX_RULES: Record<RuleKind, number> = {
  authorizers: 1000,
  constraints: 1000,
  indexes: 100,
  triggers: 1000,
};
const NAMES = ["name", "gtype", "method"];

export function currentRules({ graph }: Store): Rules {
  return describe(graph.documents?.rules ?? NO_RULES, halfLivesOf(graph));
}

export function planRules(store: Store, input: RulesInput): { command: SetRules; result: Rules } {
  const current = currentRules(store);
  if (required("rules", input).version && input.version !== current.version) {
    throw new LanternError("ABORTED", "the rules have changed since that version was read");
  }
  const rules = ruleListsOf((kind) =>
    input[kind] === undefined ? rowsOf(current, kind) : checkedRows(kind, input[kind]),
  );
  CompiledRules.of(rules);
  const labels = input.labels === undefined ? current.labels : checkedLabels(store, input.labels);
  const rulesVersion = store.graph.documents?.rulesVersion ?? 0;
  return {
    command: { kind: "setRules", rulesVersion, rules, assumedLabels: current.labels, labels },
    result: describe(rules, labels),
  };
}

/** A copy, with its digest. */
function describe(rules: RuleLists, labels: HalfLife[]): Rules {
  const json = JSON.stringify({ ...rules, labels });
  const version = bytesToHex(sha256(toUtf8(json))).slice(0, 32);
  return { ...(JSON.parse(json) as Rules), version };
}

function checkedRows(kind: RuleKind, given: Partial<RuleRow>[]): RuleRow[] {
  const { texts, flags } = RULE_FIELDS[kind];
  const wanted: Partial<RuleRow>[] = [];
  eachItem(kind, given, (rule) => {
    // Graphik's Terraform provider leaves a blank entry behind when it deletes a rule.
    if ([...texts, ...flags].some((field) => rule[field])) wanted.push(rule);
  });
  if (wanted.length > MAX_RULES[kind])
    throw invalid(`there may be at most ${MAX_RULES[kind]} ${kind}`);
  const rows = wanted.map((rule) => {
    const row: RuleRow = {};
    for (const field of texts) {
      const check = NAMES.includes(field) ? checkName : optionalText;
      row[field] = check(`the ${field} of each of the ${kind}`, rule[field]);
    }
    for (const field of flags) row[field] = flag(field, rule[field]);
    return row;
  });
  checkDistinct(
    kind,
    rows.map(({ name }) => String(name)),
  );
  const fields = kind === "constraints" || kind === "triggers" ? ["gtype", "name"] : ["name"];
  const keyOf = (row: RuleRow): string => fields.map((field) => row[field]).join("\0");
  return rows.sort((a, b) => compareText(keyOf(a), keyOf(b)));
}

function checkedLabels({ plan }: Store, given: HalfLife[]): HalfLife[] {
  const labels: HalfLife[] = [];
  eachItem("labels", given, (item) => {
    const label = text("label", item.label);
    const halfLifeMs = optionalNumber("halfLifeMs", item.halfLifeMs ?? null)!;
    plan.setHalfLife(label, halfLifeMs);
    labels.push({ label, halfLifeMs });
  });
  checkDistinct(
    "labels",
    labels.map(({ label }) => label),
  );
  return labels
    .filter(({ halfLifeMs }) => halfLifeMs !== Infinity)
    .sort((a, b) => (a.label < b.label ? -1 : 1));
}

function checkDistinct(kind: string, names: string[]): void {
  const seen = new Set<string>();
  for (const name of names) {
    if (seen.has(name)) throw invalid(`two of the ${kind} are named ${quote(name)}`);
    seen.add(name);
  }
}
