import { mustBe } from "../api/arguments.js";
import { checkCount } from "../collections/limits.js";
import { checkFields } from "../graph/check-fields.js";
import { checkFunction } from "./call.js";
import { checkDuration } from "./timers.js";

/** The wait after the nth failure is `delayMs × factor^(n-1)`, at most `maxDelayMs`, less jitter. */
export interface Backoff {
  /** By default 100. */
  delayMs?: number;
  /** By default 2. */
  factor?: number;
  /** By default 30,000, or `delayMs` if that is more. */
  maxDelayMs?: number;
  /** The share of each wait, from 0 to 1, that may be cut at random. By default 0.5. */
  jitter?: number;
  /** By default `Math.random`. */
  random?: () => number;
}

export interface RetryOptions {
  /** The attempts allowed after the first. */
  retries?: number;
  backoff?: Backoff;
  /** Return false for an error that another attempt cannot mend. Attempts count from 1. */
  retryIf?: (error: unknown, attempt: number) => boolean;
}

/** Gives the wait before the next attempt, or `undefined` if there is to be none. */
export type RetryPolicy = (error: unknown, attempt: number) => number | undefined;

export function retryPolicy(
  retries: number,
  backoff: Backoff,
  retryIf: RetryOptions["retryIf"],
): RetryPolicy {
  checkFields("backoff", backoff, ["delayMs", "factor", "maxDelayMs", "jitter", "random"]);
  const { delayMs = 100, factor = 2, jitter = 0.5, random = Math.random } = backoff;
  const { maxDelayMs = Math.max(30_000, delayMs) } = backoff;
  checkCount("retries", retries, 0);
  checkDuration("delayMs", delayMs, "zero");
  checkDuration("maxDelayMs", maxDelayMs, "zero");
  checkBetween("factor", factor, 1, Infinity);
  checkBetween("jitter", jitter, 0, 1);
  if (retryIf !== undefined) checkFunction("retryIf", retryIf);
  return (error, attempt) => {
    if (attempt > retries || (retryIf && !retryIf(error, attempt))) return undefined;
    // The power reaches Infinity in the end, and 0 times that is NaN.
    if (delayMs === 0) return 0;
    return Math.min(delayMs * factor ** (attempt - 1), maxDelayMs) * (1 - jitter * random());
  };
}

function checkBetween(name: string, value: number, least: number, most: number): void {
  if (typeof value === "number" && value >= least && value <= most) return;
  const range = most === Infinity ? `of at least ${least}` : `from ${least} to ${most}`;
  throw mustBe(name, `a number ${range}`, value);
}
