import type { Batch } from "./batch.js";
import type { CallKind } from "./call-kind.js";

/** A call from when it is made until its promise settles. */
export interface PendingCall {
  readonly kind: CallKind;
  readonly isWrite: boolean;
  readonly toAnswer: (response: never) => unknown;
  readonly resolve: (answer: never) => void;
  readonly reject: (error: unknown) => void;
  readonly signal: AbortSignal | undefined;
  readonly timeoutMs: number;
  /** On the clock of `performance.now()`. */
  readonly deadlineMs: number;
  batch: Batch;
  /** Where its bytes start in the batch's buffer, and how many there are. */
  offset: number;
  readonly byteCount: number;
  settled: boolean;
}
