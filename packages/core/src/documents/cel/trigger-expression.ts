import { invalid } from "../../api/arguments.js";
import type { Attributes } from "../json.js";
import { Expression, MAX_EXPRESSION_LENGTH } from "./expression.js";

/** A comment, a raw string, any other string, or the arrow itself. */
const TOKEN = /\/\/[^\n]*|[rR]("""|'''|"|')[^]*?\1|("""|'''|"|')(?:\\[^]|[^\\])*?\2|=>/g;

/** `condition => map`, or a map alone with its condition given apart or left out. */
export class TriggerExpression {
  readonly #conditions: Expression[];
  readonly #patch: Expression;

  constructor(trigger: string, condition: string, name: string) {
    if (trigger.length > MAX_EXPRESSION_LENGTH) {
      throw invalid(`${name} is over ${MAX_EXPRESSION_LENGTH} characters long`);
    }
    const arrow = [...trigger.matchAll(TOKEN)].find(([token]) => token === "=>")?.index;
    const conditions = condition === "" ? [] : [condition];
    if (arrow !== undefined) conditions.push(trigger.slice(0, arrow));
    this.#conditions = conditions.map((text) =>
      Expression.compile(text, `the condition of ${name}`),
    );
    this.#patch = Expression.compile(
      arrow === undefined ? trigger : trigger.slice(arrow + 2),
      name,
    );
  }

  /** What to merge into the attributes, if the condition holds and the rest gives a map. */
  patchFor(subject: unknown, nowMs: number): Attributes | undefined {
    if (!this.#conditions.every((condition) => condition.test(subject, nowMs))) return undefined;
    const patch = this.#patch.evaluate(subject, nowMs);
    return typeof patch === "object" && patch !== null && !Array.isArray(patch) ? patch : undefined;
  }
}
