// Gathers the calls of one tick into batches. A call is checked and encoded as it is made, so the
// caller may change its arguments at once, and it costs one promise and one small record.
import { LanternError, optionsOf } from "@lantern/core/internal/api";
import { abortError, closedError } from "../errors.js";
import {
  atLeast,
  type CallOptions,
  type ClientOptions,
  type Consistency,
  consistencyOf,
  signalOf,
  timeoutMsOf,
} from "../options.js";
import type { Transport } from "../transport/transport.js";
import { BatchQueue, MAX_BATCH_BYTES } from "./batch-queue.js";
import type { Batch } from "./batch.js";
import {
  CALL_KINDS,
  type CallKind,
  type CallName,
  type RequestOf,
  type ResponseOf,
} from "./call-kind.js";
import { Courier } from "./courier.js";
import { LoneCall, type LoneRequest } from "./lone-call.js";
import { PendingCalls } from "./pending-calls.js";

export const DEFAULT_TIMEOUT_MS = 30_000;
const DEFAULT_RETRIES = 4;
const DEFAULT_MAX_PENDING_CALLS = 1_000_000;
const DEFAULT_MAX_PENDING_BYTES = 256 * 2 ** 20;
/** A walk or a page takes about as long to answer as this many single lookups. */
const QUERY_EFFORT = 8;

/** Makes a call. `toRequest` runs at once; if it throws, the promise rejects. */
export type Send = <Name extends CallName, Answer>(
  name: Name,
  options: CallOptions | undefined,
  toRequest: () => RequestOf<Name>,
  toAnswer: (response: ResponseOf<Name>) => Answer,
) => Promise<Answer>;

/** Runs a callback once the current tick has made all its calls. */
export type AfterTick = (callback: () => void) => void;

export class Batcher {
  /** For a read with a small answer. */
  readonly lookup: Send = this.#sender(false, 1);
  /** For a read that answers with many items. */
  readonly query: Send = this.#sender(false, QUERY_EFFORT);
  /** For anything that changes the store, and so must count only once. */
  readonly write: Send = this.#sender(true, 1);
  readonly retries: number;

  readonly #queue = new BatchQueue();
  readonly #pending: PendingCalls;
  readonly #courier: Courier;
  readonly #afterTick: AfterTick;
  readonly #timeoutMs: number;
  readonly #consistency: Consistency | undefined;
  readonly #maxPendingCalls: number;
  readonly #maxPendingBytes: number;
  #isFlushDue = false;
  /** Default timeouts count from here, which saves reading the clock for each call. */
  #tickStartMs = 0;
  #drained: Promise<void> | undefined;
  #onDrained: (() => void) | undefined;

  constructor(transport: Transport, afterTick: AfterTick, options: ClientOptions) {
    const { retries, maxPendingCalls: calls, maxPendingBytes: bytes } = options;
    this.#timeoutMs = timeoutMsOf(options) ?? DEFAULT_TIMEOUT_MS;
    this.#consistency = consistencyOf(options);
    this.#maxPendingCalls = atLeast(1, "maxPendingCalls", calls) ?? DEFAULT_MAX_PENDING_CALLS;
    this.#maxPendingBytes = atLeast(1, "maxPendingBytes", bytes) ?? DEFAULT_MAX_PENDING_BYTES;
    this.#afterTick = afterTick;
    this.#pending = new PendingCalls(this.#queue, transport.name, this.#flushSoon);
    this.retries = atLeast(0, "retries", retries) ?? DEFAULT_RETRIES;
    this.#courier = new Courier(transport, this.#queue, this.#pending, this.retries);
  }

  /** Refuses new calls, and resolves once those already made have settled. */
  drain(): Promise<void> {
    this.#flushSoon();
    return (this.#drained ??= new Promise((resolve) => (this.#onDrained = resolve)));
  }

  /** Makes a call that `Batch` cannot carry, in its turn. If `toRequest` throws, it rejects. */
  inTurn<Answer>(
    given: CallOptions | undefined,
    toRequest: () => LoneRequest<Answer>,
  ): Promise<Answer> {
    return new Promise((resolve, reject) => {
      const options = optionsOf(given);
      const signal = signalOf(options);
      const timeoutMs = timeoutMsOf(options) ?? this.#timeoutMs;
      const batch = new LoneCall(toRequest());
      this.#admit(signal, timeoutMs);
      this.#flushSoon();
      this.#queue.append(batch);
      this.#pending.add(batch.toPendingCall({ resolve, reject, signal, timeoutMs }));
    });
  }

  #sender(isWrite: boolean, effort: number): Send {
    return (name, given, toRequest, toAnswer) =>
      new Promise((resolve, reject) => {
        const options = optionsOf(given);
        const signal = signalOf(options);
        const ownTimeoutMs = timeoutMsOf(options);
        const consistency = consistencyOf(options) ?? this.#consistency;
        const kind = CALL_KINDS.get(name)!;
        const request = toRequest();
        const timeoutMs = ownTimeoutMs ?? this.#timeoutMs;
        this.#admit(signal, timeoutMs);
        this.#flushSoon();
        const startMs = ownTimeoutMs === undefined ? this.#tickStartMs : performance.now();
        const batch = this.#encode(kind, request);
        batch.effort += effort;
        if (consistency === "strong") batch.isStrong = true;
        const offset = batch.lastOffset;
        const byteCount = batch.writer.length - offset;
        const deadlineMs = startMs + timeoutMs;
        // prettier-ignore
        this.#pending.add({
          kind, isWrite, toAnswer, resolve, reject, signal, timeoutMs, deadlineMs,
          batch, offset, byteCount, settled: false,
        });
      });
  }

  #admit(signal: AbortSignal | undefined, timeoutMs: number): void {
    if (this.#drained !== undefined) throw closedError();
    if (signal?.aborted) throw abortError(signal);
    if (timeoutMs === 0) throw new LanternError("DEADLINE_EXCEEDED", "the timeout is 0");
    const { count, byteCount } = this.#pending;
    if (count >= this.#maxPendingCalls) throw tooMany("maxPendingCalls", this.#maxPendingCalls);
    if (byteCount >= this.#maxPendingBytes) throw tooMany("maxPendingBytes", this.#maxPendingBytes);
  }

  /** Returns the batch that now ends with the request. */
  #encode(kind: CallKind, request: unknown): Batch {
    const batch = this.#queue.tail();
    batch.encode(kind, request);
    if (batch.writer.length <= MAX_BATCH_BYTES || batch.lastOffset === 0) return batch;
    const next = this.#queue.openAnother();
    next.writer.raw(batch.writer.written().subarray(batch.lastOffset));
    batch.writer.length = batch.lastOffset;
    return next;
  }

  readonly #flushSoon = (): void => {
    if (this.#isFlushDue) return;
    this.#isFlushDue = true;
    this.#tickStartMs = performance.now();
    this.#afterTick(this.#flush);
  };

  readonly #flush = (): void => {
    this.#isFlushDue = false;
    for (let batch = this.#queue.takeNext(); batch !== undefined; batch = this.#queue.takeNext()) {
      const delivery =
        batch instanceof LoneCall
          ? batch.deliver(this.#queue, this.#pending, this.retries)
          : this.#courier.deliver(batch, this.#flush);
      void delivery.then(this.#flushSoon);
    }
    if (this.#onDrained === undefined || this.#pending.count > 0) return;
    this.#pending.stopTimer();
    this.#onDrained();
  };
}

function tooMany(limit: string, value: number): LanternError {
  const problem = `too many calls are waiting for an answer (${limit} is ${value})`;
  return new LanternError("RESOURCE_EXHAUSTED", `${problem}: await some before making more`);
}
