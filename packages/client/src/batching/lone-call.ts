// A call that `Batch` cannot carry. It stands in the queue as a batch of one, and so has the order,
// the deadline and the limits of any other call.
//
// Invariant: it has no idempotency key, so a write that the server may have acted on is never sent
// again. It is reported as uncertain.
import { type ErrorCode, LanternError } from "@lantern/core/internal/api";
import { Writer } from "@lantern/core/internal/wire";
import { messageOf, UncertainWriteError } from "../errors.js";
import { retryPause } from "../retry-pause.js";
import type { Cancellation } from "../transport/cancellation.js";
import { TransportError } from "../transport/transport.js";
import type { BatchQueue } from "./batch-queue.js";
import { Batch } from "./batch.js";
import type { PendingCall } from "./pending-call.js";
import type { PendingCalls } from "./pending-calls.js";

export interface LoneRequest<Answer> {
  isWrite: boolean;
  /** Roughly what it holds while it waits. */
  byteCount: number;
  /** Makes one attempt, and calls `onLeave` as the request leaves. */
  send(cancellation: Cancellation, onLeave: () => void): Promise<Answer>;
}

/** With any other, the server has said that it changed nothing. */
const UNSURE_CODES: readonly ErrorCode[] = [
  "UNAVAILABLE",
  "DEADLINE_EXCEEDED",
  "CANCELLED",
  "INTERNAL",
  "UNKNOWN",
];
/** Nothing is written to it. A buffer for each call would cost more than the call. */
const NO_BYTES = new Writer();
/** The queues, one for each client, whose server has answered such a call. */
const answered = new WeakSet<BatchQueue>();

export class LoneCall extends Batch {
  override readonly canPair: boolean = false;
  readonly #request: LoneRequest<unknown>;

  constructor(request: LoneRequest<unknown>) {
    super(NO_BYTES);
    this.#request = request;
  }

  toPendingCall(
    caller: Pick<PendingCall, "resolve" | "reject" | "signal" | "timeoutMs">,
  ): PendingCall {
    const { resolve, reject, signal, timeoutMs } = caller;
    const { isWrite, byteCount } = this.#request;
    // Only what reads a batch's answer looks at these two.
    const [kind, toAnswer] = [undefined as never, (): void => {}];
    const deadlineMs = performance.now() + timeoutMs;
    // prettier-ignore
    return {
      kind, isWrite, toAnswer, resolve, reject, signal, timeoutMs, deadlineMs,
      batch: this, offset: 0, byteCount, settled: false,
    };
  }

  /** Never rejects. When it ends, the call is settled and out of the queue. */
  async deliver(queue: BatchQueue, pending: PendingCalls, retries: number): Promise<void> {
    const { cancellation, calls } = this;
    const onLeave = (): void => void (this.hasLeft = true);
    for (let attempt = 0; !calls[0].settled; attempt++) {
      try {
        pending.resolve(calls[0], await this.#request.send(cancellation, onLeave));
        answered.add(queue);
      } catch (error) {
        const progress = error instanceof TransportError ? error.progress : "unprocessed";
        const { code, message, cause } =
          error instanceof LanternError
            ? error
            : new LanternError("INTERNAL", messageOf(error), { cause: error });
        this.hasLeft = progress === "sent" && UNSURE_CODES.includes(code);
        const isUncertain = this.hasWrites && this.hasLeft;
        // A server that has never answered is more likely absent than restarting.
        const isPassing =
          code === "UNAVAILABLE" && (progress !== "unreachable" || answered.has(queue));
        if (isPassing && !isUncertain && attempt < retries && !calls[0].settled) {
          await retryPause(cancellation, attempt);
          continue;
        }
        const Failure = isUncertain ? UncertainWriteError : LanternError;
        pending.reject(
          calls[0],
          new Failure(code, message, cause === undefined ? undefined : { cause }),
        );
        // The calls behind it would each wait out the same retries.
        if (progress === "unreachable")
          failWaiting(queue, pending, new LanternError(code, message, { cause }));
      }
    }
    queue.remove(this);
  }
}

function failWaiting(queue: BatchQueue, pending: PendingCalls, error: LanternError): void {
  for (const batch of queue.waiting()) {
    for (const call of batch.calls) pending.reject(call, error);
    queue.remove(batch);
  }
}
