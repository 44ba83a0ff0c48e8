// Settles each call exactly once: with its answer, or at its deadline, or when its signal aborts.
// There is one timer for all calls and one listener for each signal, so a call costs neither.
import { LanternError } from "@lantern/core/internal/api";
import { abortError, UncertainWriteError } from "../errors.js";
import { backgroundTimeout, type Timer } from "../timers.js";
import type { BatchQueue } from "./batch-queue.js";
import type { PendingCall } from "./pending-call.js";

/** The timer looks at every call, so deadlines this close together share one look. */
const MIN_RECHECK_MS = 5;

export class PendingCalls {
  count: number = 0;
  byteCount: number = 0;
  readonly #queue: BatchQueue;
  readonly #serverName: string;
  readonly #onBatchAbandoned: () => void;
  readonly #bySignal = new Map<AbortSignal, { calls: Set<PendingCall>; listener: () => void }>();
  #timer: Timer | undefined;
  #timerDueMs = Infinity;

  constructor(queue: BatchQueue, serverName: string, onBatchAbandoned: () => void) {
    this.#queue = queue;
    this.#serverName = serverName;
    this.#onBatchAbandoned = onBatchAbandoned;
  }

  add(call: PendingCall): void {
    this.count++;
    this.byteCount += call.byteCount;
    call.batch.add(call);
    if (call.deadlineMs < this.#timerDueMs) this.#wakeAt(call.deadlineMs);
    if (call.signal !== undefined) this.#listen(call.signal, call);
  }

  resolve(call: PendingCall, answer: unknown): void {
    if (this.#settle(call)) call.resolve(answer as never);
  }

  reject(call: PendingCall, error: unknown): void {
    if (this.#settle(call)) call.reject(error);
  }

  stopTimer(): void {
    clearTimeout(this.#timer);
    this.#timerDueMs = Infinity;
  }

  #settle(call: PendingCall): boolean {
    if (call.settled) return false;
    call.settled = true;
    call.batch.unsettledCount--;
    this.count--;
    this.byteCount -= call.byteCount;
    if (call.signal !== undefined) this.#stopListening(call.signal, call);
    return true;
  }

  /** Stops waiting for a call, and for its batch too if it was the last. */
  #abandon(call: PendingCall, error: LanternError): void {
    const { batch } = call;
    const { code, message, cause } = error;
    const isUncertain = call.isWrite && batch.hasLeft;
    this.reject(call, isUncertain ? new UncertainWriteError(code, message, { cause }) : error);
    if (batch.unsettledCount > 0) return;
    batch.cancellation.cancel();
    this.#queue.remove(batch);
    this.#onBatchAbandoned();
  }

  #wakeAt(dueMs: number): void {
    this.stopTimer();
    this.#timerDueMs = dueMs;
    this.#timer = backgroundTimeout(() => this.#expire(), Math.max(0, dueMs - performance.now()));
  }

  #expire(): void {
    this.#timerDueMs = Infinity;
    const nowMs = performance.now();
    let nextMs = Infinity;
    for (const batch of this.#queue.all()) {
      for (const call of batch.calls) {
        if (call.settled) continue;
        if (call.deadlineMs > nowMs) nextMs = Math.min(nextMs, call.deadlineMs);
        else this.#abandon(call, this.#timeoutError(call));
      }
    }
    if (nextMs !== Infinity) this.#wakeAt(Math.max(nextMs, nowMs + MIN_RECHECK_MS));
  }

  #timeoutError({ timeoutMs }: PendingCall): LanternError {
    const problem = `no answer from ${this.#serverName} within ${timeoutMs} ms`;
    return new LanternError("DEADLINE_EXCEEDED", problem);
  }

  #listen(signal: AbortSignal, call: PendingCall): void {
    const known = this.#bySignal.get(signal);
    if (known !== undefined) return void known.calls.add(call);
    const calls = new Set([call]);
    const listener = (): void => {
      const error = abortError(signal);
      for (const each of calls) this.#abandon(each, error);
    };
    this.#bySignal.set(signal, { calls, listener });
    signal.addEventListener("abort", listener);
  }

  #stopListening(signal: AbortSignal, call: PendingCall): void {
    const { calls, listener } = this.#bySignal.get(signal)!;
    calls.delete(call);
    if (calls.size > 0) return;
    this.#bySignal.delete(signal);
    signal.removeEventListener("abort", listener);
  }
}
