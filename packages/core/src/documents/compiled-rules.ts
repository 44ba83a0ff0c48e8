import { invalid } from "../api/arguments.js";
import { quote } from "../quote.js";
import { Expression, TriggerExpression } from "./cel/index.js";
import { ANY_TYPE } from "./checks.js";
import type { RecordKind } from "./state/records.js";
import { compareText, quoteRef } from "./state/refs.js";
import type { Doc, RecordRule, RuleLists } from "./types.js";

export interface MethodAuthorizers {
  requests: Expression[];
  responses: Expression[];
}

export type Compiled<Form = Expression> = RecordRule & { compiled: Form };

const cache = new WeakMap<RuleLists, CompiledRules>();

export function appliesTo(rule: RecordRule, kind: RecordKind, gtype: string): boolean {
  const isTarget = kind === "document" ? rule.targetDocs : rule.targetConnections;
  return isTarget && (rule.gtype === gtype || rule.gtype === ANY_TYPE);
}

/** One set of rules, ready to run. */
export class CompiledRules {
  /** By method, such as `/api.DatabaseService/GetDoc`. */
  readonly authorizers = new Map<string, MethodAuthorizers>();
  readonly indexes: Compiled[];
  readonly #constraints: Compiled[];
  readonly #triggers: Compiled<TriggerExpression>[];

  private constructor({ authorizers, constraints, indexes, triggers }: RuleLists) {
    for (const { name, method, expression, targetRequests, targetResponses } of authorizers) {
      const compiled = Expression.compile(expression, `the authorizer ${quote(name)}`);
      const phases = this.authorizers.get(method) ?? { requests: [], responses: [] };
      if (targetRequests) phases.requests.push(compiled);
      if (targetResponses) phases.responses.push(compiled);
      this.authorizers.set(method, phases);
    }
    this.indexes = indexes.map(compileIndex);
    this.#constraints = constraints.map((rule) => compile(rule, "constraint"));
    this.#triggers = triggers
      .toSorted((a, b) => compareText(a.name, b.name))
      .map((rule) => {
        const name = `the trigger ${quote(rule.name)}`;
        return { ...rule, compiled: new TriggerExpression(rule.trigger, rule.expression, name) };
      });
  }

  /** Fails with INVALID_ARGUMENT if any expression is not valid. */
  static of(rules: RuleLists): CompiledRules {
    let compiled = cache.get(rules);
    if (compiled === undefined) cache.set(rules, (compiled = new CompiledRules(rules)));
    return compiled;
  }

  /** Gives the subject new attributes. Each trigger sees what those before it made. */
  runTriggers(kind: RecordKind, subject: Doc, nowMs: number): void {
    for (const rule of this.#triggers) {
      if (!appliesTo(rule, kind, subject.ref.gtype)) continue;
      const patch = rule.compiled.patchFor(subject, nowMs);
      if (patch !== undefined) subject.attributes = { ...subject.attributes, ...patch };
    }
  }

  checkConstraints(kind: RecordKind, subject: Doc, nowMs: number): void {
    for (const rule of this.#constraints) {
      if (!appliesTo(rule, kind, subject.ref.gtype) || rule.compiled.test(subject, nowMs)) continue;
      throw invalid(
        `the ${kind} ${quoteRef(subject.ref)} breaks the constraint ${quote(rule.name)}`,
      );
    }
  }
}

function compile(rule: RecordRule, noun: string): Compiled {
  return {
    ...rule,
    compiled: Expression.compile(rule.expression, `the ${noun} ${quote(rule.name)}`),
  };
}

function compileIndex(rule: RecordRule): Compiled {
  const index = compile(rule, "index");
  const { unstableFunction } = index.compiled;
  if (unstableFunction === undefined) return index;
  const problem = `cannot call ${unstableFunction}(), whose result changes while a record does not`;
  throw invalid(`the index ${quote(rule.name)} ${problem}`);
}
