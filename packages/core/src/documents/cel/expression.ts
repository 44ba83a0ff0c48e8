import { type CelInput, type CelResult, isCelError, parse, plan } from "@bufbuild/cel";
import { invalid } from "../../api/arguments.js";
import { LanternError } from "../../lantern-error.js";
import { quote } from "../../quote.js";
import type { Json } from "../json.js";
import { ENVIRONMENT } from "./environment.js";
import { UNSTABLE_FUNCTIONS } from "./extra-functions.js";
import { instrument } from "./instrument.js";
import { MAX_COST, meter } from "./meter.js";
import { type Shortcut, shortcutOf, UNSURE } from "./shortcut.js";
import { toCelInput, toJson } from "./values.js";

export const MAX_EXPRESSION_LENGTH = 4096;
const MAX_CACHED = 256;
/** A shortcut counts its cost only roughly, so anything dear is for the library to judge. */
const MAX_SHORTCUT_COST = MAX_COST / 10;

const cache = new Map<string, Expression>();
/** V8 and JavaScriptCore have this. Elsewhere, setting it does nothing. */
const errorSettings = Error as { stackTraceLimit?: number };

/**
 * A compiled CEL expression with one variable, `this`. Give it plain values: objects are maps,
 * numbers doubles, bigints ints and dates timestamps. Getters run only if they are read.
 */
export class Expression {
  readonly source: string;
  /** A function that it calls which gives another answer each time, such as `now`. */
  readonly unstableFunction: string | undefined;
  /** The steps that its latest evaluation took. */
  lastCost: number = 0;
  readonly #run: (variables: { this: CelInput }) => CelResult;
  readonly #shortcut: Shortcut;

  private constructor(source: string) {
    // The parser wants a comment to end with a newline.
    const { expr } = parse(`${source}\n`);
    const called = instrument(expr);
    this.source = source;
    this.unstableFunction = UNSTABLE_FUNCTIONS.find((name) => called.has(name));
    this.#shortcut = shortcutOf(expr);
    this.#run = plan(ENVIRONMENT, expr);
  }

  /** Fails with INVALID_ARGUMENT, calling it `name`. Recent expressions are not compiled again. */
  static compile(source: string, name: string = "the expression"): Expression {
    let expression = cache.get(source);
    if (expression !== undefined) return expression;
    if (source.trim() === "") throw invalid(`${name} is empty`);
    if (source.length > MAX_EXPRESSION_LENGTH) {
      throw invalid(`${name} is over ${MAX_EXPRESSION_LENGTH} characters long`);
    }
    try {
      expression = new Expression(source);
    } catch (error) {
      throw invalid(`${name} is not valid CEL: ${explain(error as Error)}`);
    }
    if (cache.size === MAX_CACHED) cache.delete(cache.keys().next().value!);
    cache.set(source, expression);
    return expression;
  }

  /**
   * Whether it gives true. An error or any other value counts as false, but running past the cost
   * limit throws RESOURCE_EXHAUSTED. `nowMs` is for `now()`.
   */
  test(subject: unknown, nowMs: number): boolean {
    return (
      this.#testByShortcut(subject, nowMs) ??
      this.#metered(subject, nowMs, (result) => result === true) ??
      false
    );
  }

  /** Its value, or `undefined` after an error or for a value that JSON cannot hold. */
  evaluate(subject: unknown, nowMs: number): Json | undefined {
    return this.#metered(subject, nowMs, (result) =>
      isCelError(result) ? undefined : toJson(result),
    );
  }

  #testByShortcut(subject: unknown, nowMs: number): boolean | undefined {
    this.#startMeter(nowMs);
    try {
      const value = this.#shortcut(subject);
      this.lastCost = MAX_COST - meter.remaining;
      return value === UNSURE || this.lastCost > MAX_SHORTCUT_COST ? undefined : value === true;
    } catch {
      // A getter failed, and the library knows what that does to the whole.
      return undefined;
    }
  }

  #startMeter(nowMs: number): void {
    // What is outside any loop runs at most once, and is paid for by its length.
    meter.remaining = MAX_COST - this.source.length / 4;
    meter.nowMs = nowMs;
  }

  #metered<T>(subject: unknown, nowMs: number, read: (result: CelResult) => T): T | undefined {
    this.#startMeter(nowMs);
    // A missing attribute is an Error to the library, and its stack would cost more than the rest.
    const { stackTraceLimit } = errorSettings;
    errorSettings.stackTraceLimit = 0;
    let value: T | undefined;
    try {
      value = read(this.#run({ this: toCelInput(subject) }));
    } catch {
      value = undefined;
    }
    errorSettings.stackTraceLimit = stackTraceLimit;
    this.lastCost = MAX_COST - meter.remaining;
    if (meter.remaining >= 0) return value;
    const problem = `the expression ${quote(this.source)} takes more than ${MAX_COST} steps`;
    throw new LanternError("RESOURCE_EXHAUSTED", problem);
  }
}

function explain(error: Error): string {
  if (error instanceof RangeError) return "it is nested too deeply";
  const place = /^<input>:(\d+):(\d+): /.exec(error.message);
  if (place === null) return error.message.replace(/\p{C}/gu, " ");
  return `it cannot be read from line ${place[1]}, column ${place[2]}`;
}
