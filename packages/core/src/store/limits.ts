import { LanternError } from "../lantern-error.js";
import { quote } from "../quote.js";

/** Bounds on one call. Past one, the call fails with an error that names it, and writes nothing. */
export interface Limits {
  /** A key or a label, in UTF-8. Default: 4 KiB. */
  maxKeyBytes: number;
  /** Default: 1 MiB. */
  maxValueBytes: number;
  /** Default: 64. */
  maxJsonDepth: number;
  /** Items in one write, keys in one read, or calls in one batch. Default: 100,000. */
  maxBatchItems: number;
  /** Edges in one answer. Default: 100,000. */
  maxAnswerEdges: number;
  /** Keys and values in one answer. Default: 64 MiB. */
  maxAnswerBytes: number;
  /** Edges that one query may examine. Default: 5,000,000. */
  maxExaminedEdges: number;
  /** Watches open at once. Default: 1,000. */
  maxWatchers: number;
  /** Changes kept for watches that resume or lag. Default: 200,000. */
  maxHistoryEvents: number;
  /** The size of those changes. Default: 64 MiB. */
  maxHistoryBytes: number;
}

export const DEFAULT_LIMITS: Readonly<Limits> = {
  maxKeyBytes: 4 * 2 ** 10,
  maxValueBytes: 2 ** 20,
  maxJsonDepth: 64,
  maxBatchItems: 100_000,
  maxAnswerEdges: 100_000,
  maxAnswerBytes: 64 * 2 ** 20,
  maxExaminedEdges: 5_000_000,
  maxWatchers: 1000,
  maxHistoryEvents: 200_000,
  maxHistoryBytes: 64 * 2 ** 20,
};

export const DEFAULT_TTL_MS = 365 * 24 * 60 * 60 * 1000;

export function resolveLimits(overrides: Partial<Limits> = {}): Limits {
  const limits = { ...DEFAULT_LIMITS };
  for (const [name, value] of Object.entries(overrides)) {
    if (value === undefined) continue;
    if (!Object.hasOwn(limits, name)) {
      const known = Object.keys(limits).join(", ");
      throw new LanternError("INVALID_ARGUMENT", `${quote(name)} is not a limit: use ${known}`);
    }
    if (!Number.isSafeInteger(value) || value < 1) {
      const problem = `${name} must be a positive whole number, not ${quote(value)}`;
      throw new LanternError("INVALID_ARGUMENT", problem);
    }
    limits[name as keyof Limits] = value;
  }
  return limits;
}

/** The error for a query that would do or return more than `name` allows. */
export function exhausted(limits: Limits, name: keyof Limits, problem: string): LanternError {
  return new LanternError("RESOURCE_EXHAUSTED", `${problem} (${name} is ${limits[name]})`);
}

/** The error for an argument that is larger than `name` allows. */
export function tooLarge(limits: Limits, name: keyof Limits, problem: string): LanternError {
  return new LanternError("INVALID_ARGUMENT", `${problem} (${name} is ${limits[name]})`);
}
