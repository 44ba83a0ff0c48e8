import {
  eachItem,
  flag,
  invalid,
  mustBe,
  optionalNumber,
  optionalText,
  quote,
  RULE_FIELDS,
  RULE_KINDS,
  type RuleKind,
  text,
} from "@lantern/core/internal/api";
import type { Plain } from "@lantern/core/internal/wire";
import type { pb } from "@lantern/core/internal/wire-documents";
import type { Rules, RulesInput } from "./types.js";

export function toRulesMessage(rules: RulesInput): Plain<pb.Rules> {
  if (typeof rules !== "object" || rules === null) throw mustBe("rules", "an object", rules);
  refuseUnknown("the rules", rules, [...RULE_KINDS, "labels", "version"]);
  const message: Record<string, unknown> = { version: optionalText("version", rules.version) };
  for (const kind of RULE_KINDS) {
    if (rules[kind] === undefined) continue;
    const list: object[] = [];
    eachItem(kind, rules[kind] as Record<string, unknown>[], (rule) =>
      list.push(toRule(kind, rule)),
    );
    message[kind] = { [kind]: list };
  }
  if (rules.labels !== undefined) {
    const labels: Rules["labels"] = [];
    eachItem("labels", rules.labels, ({ label, halfLifeMs }) =>
      labels.push({
        label: text("label", label),
        halfLifeMs: optionalNumber("halfLifeMs", halfLifeMs ?? null)!,
      }),
    );
    message.labels = { labels };
  }
  return message as Plain<pb.Rules>;
}

export function fromRulesMessage(message: pb.Rules): Rules {
  const plain = <T extends { $typeName: string }>(list: T[] = []): Omit<T, "$typeName">[] =>
    list.map(
      (rule) =>
        Object.fromEntries(Object.entries(rule).filter(([name]) => name !== "$typeName")) as T,
    );
  return {
    authorizers: plain(message.authorizers?.authorizers),
    constraints: plain(message.constraints?.constraints),
    indexes: plain(message.indexes?.indexes),
    triggers: plain(message.triggers?.triggers),
    labels: plain(message.labels?.labels),
    version: message.version,
  };
}

function toRule(kind: RuleKind, rule: Record<string, unknown>): object {
  const { texts, flags } = RULE_FIELDS[kind];
  const [usual, other] = flags;
  refuseUnknown(`the ${kind}`, rule, [...texts, ...flags]);
  return {
    ...Object.fromEntries(texts.map((field) => [field, optionalText(field, rule[field])])),
    // A rule with no target would be stored and never run.
    [usual]: flag(usual, rule[usual] ?? rule[other] !== true),
    [other]: flag(other, rule[other]),
  };
}

/** A misspelt name would quietly leave a rule out, or aim it elsewhere. */
function refuseUnknown(owner: string, given: object, known: string[]): void {
  const name = Object.keys(given).find((key) => !known.includes(key));
  if (name !== undefined)
    throw invalid(`${owner} have no field ${quote(name)}, only ${known.join(", ")}`);
}
