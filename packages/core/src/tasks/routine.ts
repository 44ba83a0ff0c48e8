import type { SubscribeOptions, Subscription } from "../collections/subscription.js";
import type { RoutineGroup } from "./routine-group.js";

export type RoutineId = string | number;

/** A routine that timed out is `"failed"`. */
export type RoutineState = "queued" | "running" | "succeeded" | "failed" | "cancelled";

export type RoutineFunction<T = unknown> = (routine: RoutineContext) => T | PromiseLike<T>;

/** Wraps a routine's function. `Extra` is what it may give in place of the function's result. */
export type Middleware<Extra = never> = <T>(next: RoutineFunction<T>) => RoutineFunction<T | Extra>;

/** What a group's routines share. A `Map` is one; the methods may also return promises. */
export interface RoutineCache {
  get(key: string): unknown;
  set(key: string, value: unknown): unknown;
  delete(key: string): unknown;
  entries(): Iterable<[string, unknown]> | AsyncIterable<[string, unknown]>;
}

export interface RoutineOptions<Extra = never> {
  /** Unique among the group's live routines. By default the next free number. */
  id?: RoutineId;
  tags?: readonly string[];
  /** Counts from the start, not from `spawn`, and covers all repeats and retries. */
  timeoutMs?: number;
  /** Cancels this routine. */
  signal?: AbortSignal;
  /** The first is the outermost. */
  middleware?: readonly Middleware<Extra>[] | readonly [];
}

export interface RoutineInfo {
  readonly id: RoutineId;
  readonly tags: readonly string[];
  /** It stays `"running"` after a cancel or a timeout, until the function returns. */
  readonly state: RoutineState;
  /** Undefined until it leaves the queue. */
  readonly startedAt: Date | undefined;
  /** How long it has run, or ran. */
  readonly durationMs: number;
}

/** What a routine's function is given. Every member may be destructured. */
export interface RoutineContext extends RoutineInfo {
  /** Aborts on a cancel or a timeout. */
  readonly signal: AbortSignal;
  readonly group: RoutineGroup;
  readonly cache: RoutineCache;
  readonly cancel: (reason?: unknown) => void;
  readonly publish: (channel: string, message: unknown) => Promise<void>;
  /** The subscription closes when the routine is cancelled or ends. `T` is not checked. */
  readonly subscribe: <T = unknown>(
    channel: string,
    options?: SubscribeOptions<T>,
  ) => Subscription<T>;
}

/** What `spawn` returns. */
export interface Routine<T = unknown> extends RoutineInfo {
  /**
   * The function's result. It rejects at once on a cancel or a timeout, and never counts as an
   * unhandled rejection.
   */
  readonly result: Promise<T>;
  readonly signal: AbortSignal;
  /** Aborts the signal; a queued routine never starts. The default reason has the code CANCELLED. */
  readonly cancel: (reason?: unknown) => void;
}

export interface RoutineFailure {
  readonly id: RoutineId;
  readonly tags: readonly string[];
  /** What the function threw, or a DEADLINE_EXCEEDED error. */
  readonly error: unknown;
}
