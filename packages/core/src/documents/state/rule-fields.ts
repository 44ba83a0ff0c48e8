import type { RuleLists } from "../types.js";

export const NO_RULES: RuleLists = { authorizers: [], constraints: [], indexes: [], triggers: [] };

export type RuleKind = keyof RuleLists;
export const RULE_KINDS = Object.keys(NO_RULES) as RuleKind[];

/** Any rule, for code that treats all kinds alike. */
export type RuleRow = Record<string, string | boolean>;

const TARGETS = ["targetDocs", "targetConnections"];

/** Each kind's fields. They are stored in this order, so it must never change. */
export const RULE_FIELDS: Record<RuleKind, { texts: string[]; flags: string[] }> = {
  authorizers: {
    texts: ["name", "method", "expression"],
    flags: ["targetRequests", "targetResponses"],
  },
  constraints: { texts: ["name", "gtype", "expression"], flags: TARGETS },
  indexes: { texts: ["name", "gtype", "expression"], flags: TARGETS },
  triggers: { texts: ["name", "gtype", "expression", "trigger"], flags: TARGETS },
};

export function rowsOf(rules: Partial<RuleLists>, kind: RuleKind): RuleRow[] {
  return (rules[kind] ?? []) as unknown as RuleRow[];
}

export function ruleListsOf(rowsFor: (kind: RuleKind) => RuleRow[]): RuleLists {
  return Object.fromEntries(
    RULE_KINDS.map((kind) => [kind, rowsFor(kind)]),
  ) as unknown as RuleLists;
}
