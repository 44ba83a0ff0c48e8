// Delivers one batch, and decides what follows when that fails. The rule that everything here
// serves: a write counts at most once. One that the server may have acted on is sent again only
// with the same calls under the same idempotency key, and is reported as uncertain unless an answer
// shows what became of it.
import { type ErrorCode, LanternError } from "@lantern/core/internal/api";
import { BatchResponseCodec, GraphServiceCodecs, Reader } from "@lantern/core/internal/wire";
import { messageOf, UncertainWriteError } from "../errors.js";
import { retryPause } from "../retry-pause.js";
import { nextTurn } from "../timers.js";
import { malformedAnswer } from "../transport/failures.js";
import { type Transport, TransportError, type TransportRequest } from "../transport/transport.js";
import type { BatchQueue } from "./batch-queue.js";
import type { Batch } from "./batch.js";
import type { PendingCalls } from "./pending-calls.js";
import { hasFollowed, isAllAnswered, settleFromResponse } from "./results.js";

/** With these the server says that it turned the whole request down. */
const REFUSALS: readonly ErrorCode[] = [
  "INVALID_ARGUMENT",
  "UNAUTHENTICATED",
  "PERMISSION_DENIED",
  "FAILED_PRECONDITION",
  "UNIMPLEMENTED",
];
/** Limits that are checked before any call runs, and that a smaller batch may be within. */
const SIZE_LIMITS = /\b(maxRequestBytes|maxBatchItems|HTTP status 413)\b/;

export class Courier {
  readonly #transport: Transport;
  readonly #queue: BatchQueue;
  readonly #pending: PendingCalls;
  readonly #retries: number;
  #hasReachedServer = false;
  #serverTimeMs = 0;

  constructor(transport: Transport, queue: BatchQueue, pending: PendingCalls, retries: number) {
    this.#transport = transport;
    this.#queue = queue;
    this.#pending = pending;
    this.#retries = retries;
  }

  /**
   * Never rejects. When it ends, the batch is out of flight, and its calls settled or requeued. It
   * calls `sendNext` if the batches behind it need not wait for that.
   */
  async deliver(batch: Batch, sendNext: () => void): Promise<void> {
    const { cancellation } = batch;
    const depart = (): Uint8Array<ArrayBuffer> => batch.depart(this.#serverTimeMs);
    const request: TransportRequest = {
      method: GraphServiceCodecs.batch,
      body: depart,
      cancellation,
      consistency: batch.isStrong ? "strong" : "session",
    };
    while (!cancellation.cancelled) {
      try {
        const { body } = await this.#transport.unary(request);
        if (batch.afterKey !== "" && !hasFollowed(body)) return this.#decline(batch);
        if (this.#queue.holdsUpOthers(batch) && !batch.doubt && isAllAnswered(body, batch.calls)) {
          // The server works on the next batch while this one's answers are decoded.
          this.#queue.remove(batch);
          sendNext();
          await nextTurn();
        }
        return this.#settle(batch, body);
      } catch (error) {
        if (cancellation.cancelled) return;
        const failure = asTransportError(error);
        // That is how an older server declines. If the batch is at fault, it will say so again.
        if (batch.afterKey !== "" && failure.code === "INVALID_ARGUMENT")
          return this.#decline(batch);
        if (!this.#recover(batch, failure)) return;
      }
      await retryPause(cancellation, batch.failures - 1);
      if (batch.afterKey !== "") return this.#queue.takeBack(batch);
    }
  }

  #decline(batch: Batch): void {
    batch.hasLeft = false;
    this.#queue.takeBack(batch);
  }

  #settle(batch: Batch, body: Uint8Array): void {
    this.#hasReachedServer = true;
    try {
      if (batch.doubt) this.#failUntrustworthy(batch, batch.doubt, body);
      const rest = settleFromResponse(body, batch.calls, this.#pending);
      this.#serverTimeMs = rest.timeMs;
      if (batch.hasWrites) this.#queue.learn(rest);
    } catch (error) {
      throw malformedAnswer(this.#transport.name, error);
    }
    if (batch.unsettledCount > 0) return this.#queue.split(batch);
    this.#queue.remove(batch);
    this.#queue.recycle(batch);
  }

  /** Fails the calls that cannot be tried again, and says whether any are left that can. */
  #recover(batch: Batch, error: TransportError): boolean {
    batch.failures++;
    const isTooLarge = error.code !== "INTERNAL" && SIZE_LIMITS.test(error.message);
    if (isTooLarge && batch.unsettledCount > 1 && !batch.doubt) {
      this.#queue.split(batch);
      return false;
    }
    const mayHaveActed = error.progress === "sent" && !isTooLarge && !REFUSALS.includes(error.code);
    if (mayHaveActed && batch.hasWrites) batch.doubt ??= error;
    batch.hasLeft = batch.doubt !== undefined;
    if (batch.unsettledCount > 0 && this.#isWorthRetrying(batch, error)) return true;
    // The batches behind it would each wait out the same retries.
    const behind = error.progress === "unreachable" ? this.#queue.waiting() : [];
    for (const failed of [batch, ...behind]) this.#fail(failed, error);
    return false;
  }

  #isWorthRetrying({ doubt, failures }: Batch, { code, progress }: TransportError): boolean {
    if (code !== "UNAVAILABLE" || failures > this.#retries) return false;
    // A server that has never answered is more likely absent than restarting.
    return this.#hasReachedServer || doubt !== undefined || progress !== "unreachable";
  }

  /** Fails the calls for which the answer to a retry may not be what the first attempt did. */
  #failUntrustworthy({ calls, isFollowed }: Batch, doubt: TransportError, body: Uint8Array): void {
    const { results, replayed } = BatchResponseCodec.decode(new Reader(body, Infinity));
    const hasFailed = (position: number): boolean => results[position]?.response.case === "failure";
    if (!replayed && calls.some((call, position) => call.isWrite && !hasFailed(position))) return;
    const suspects = isFollowed ? calls.length : calls.findLastIndex((call) => call.isWrite) + 1;
    const [forReads, forWrites] = [publicError(doubt), uncertainError(doubt)];
    for (const call of calls.slice(0, suspects)) {
      // This read has run again, and may have seen a write that was made after it.
      if (!call.isWrite) this.#pending.reject(call, forReads);
      // That the retry was turned down says nothing of the first attempt.
      else if (!replayed) this.#pending.reject(call, forWrites);
    }
  }

  #fail(batch: Batch, error: TransportError): void {
    const forReads = publicError(error);
    const forWrites = batch.doubt ? uncertainError(error) : forReads;
    for (const call of batch.calls) this.#pending.reject(call, call.isWrite ? forWrites : forReads);
    this.#queue.remove(batch);
  }
}

function uncertainError({ code, message, cause }: TransportError): LanternError {
  return new UncertainWriteError(code, message, { cause });
}

export function publicError({ code, message, cause }: TransportError): LanternError {
  return new LanternError(code, message, cause === undefined ? undefined : { cause });
}

function asTransportError(cause: unknown): TransportError {
  if (cause instanceof TransportError) return cause;
  return new TransportError("INTERNAL", messageOf(cause), "sent", { cause });
}
