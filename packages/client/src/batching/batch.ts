import { BatchRequestCodec, encodeBatchRequest, Writer } from "@lantern/core/internal/wire";
import { Cancellation } from "../transport/cancellation.js";
import type { TransportError } from "../transport/transport.js";
import type { CallKind } from "./call-kind.js";
import { newIdempotencyKey } from "./idempotency-key.js";
import type { PendingCall } from "./pending-call.js";

/** A server that would ignore `afterKey`, and so might run the writes too soon, refuses this time. */
const REFUSED_IF_OLD = -1;

/** Calls that travel together. Its buffer is the encoded `BatchRequest`, with `calls` in order. */
export class Batch {
  readonly writer: Writer;
  /** Its place in the order of the calls, which the queue gives it. Its halves share that place. */
  place: number = 0;
  /** Whether it can be sent right behind another batch, or have one sent behind it. */
  readonly canPair: boolean = true;
  readonly cancellation: Cancellation = new Cancellation();
  calls: PendingCall[] = [];
  unsettledCount: number = 0;
  hasWrites: boolean = false;
  /** Whether any of its calls asks for strong consistency, which all of them then get. */
  isStrong: boolean = false;
  /** A rough measure of the work of answering it. */
  effort: number = 0;
  /** Where the request that was encoded last starts. */
  lastOffset: number = 0;
  /** Whether the server may have it now. */
  hasLeft: boolean = false;
  /** The failure that left it unknown whether its writes were applied. Its calls are then fixed. */
  doubt: TransportError | undefined = undefined;
  /** How many times it has failed. */
  failures: number = 0;
  /** The key of the batch that it was sent behind. The server declines it unless that has run. */
  afterKey: string = "";
  /** Whether later writes were sent behind it, which its reads could see if they ran again. */
  isFollowed: boolean = false;
  #idempotencyKey = "";
  #firstSentAfterMs = 0;

  constructor(writer: Writer = new Writer()) {
    this.writer = writer;
  }

  get idempotencyKey(): string {
    return (this.#idempotencyKey ||= newIdempotencyKey());
  }

  /** Appends a request's bytes. The caller follows with `add`, or takes them back. */
  encode(kind: CallKind, request: unknown): void {
    const { writer } = this;
    this.lastOffset = writer.length;
    try {
      writer.uint32(BatchRequestCodec.tags.calls);
      const callStart = writer.begin();
      writer.uint32(kind.callTag);
      const requestStart = writer.begin();
      kind.request.encode(writer, request);
      writer.end(requestStart);
      writer.end(callStart);
    } catch (error) {
      // Out of memory, most likely. Half a request would spoil the whole batch.
      writer.length = this.lastOffset;
      throw error;
    }
  }

  add(call: PendingCall): void {
    this.calls.push(call);
    this.unsettledCount++;
    if (call.isWrite) this.hasWrites = true;
  }

  /** Copies in a call of another batch. */
  adopt(call: PendingCall): void {
    const { offset, byteCount, batch } = call;
    call.offset = this.writer.length;
    call.batch = this;
    this.isStrong ||= batch.isStrong;
    this.writer.raw(batch.writer.buffer.subarray(offset, offset + byteCount));
    this.add(call);
  }

  /**
   * The request to send now. Unless it is in doubt, the calls that have been given up on are left
   * out. `serverTimeMs` is the time that the server's latest answer gave.
   */
  depart(serverTimeMs: number): Uint8Array<ArrayBuffer> {
    const { writer, doubt } = this;
    this.hasLeft = true;
    if (!doubt && this.unsettledCount < this.calls.length) this.#dropSettled();
    if (!this.hasWrites) return writer.written();
    if (!doubt) this.#firstSentAfterMs = serverTimeMs;
    const callsEnd = writer.length;
    const { idempotencyKey, afterKey } = this;
    const firstSentAfterMs = afterKey === "" ? doubt && this.#firstSentAfterMs : REFUSED_IF_OLD;
    encodeBatchRequest(writer, { calls: [], idempotencyKey, firstSentAfterMs, afterKey });
    const request = writer.written();
    writer.length = callsEnd;
    return request;
  }

  #dropSettled(): void {
    const { writer } = this;
    this.calls = this.calls.filter((call) => !call.settled);
    writer.length = 0;
    for (const call of this.calls) {
      writer.buffer.copyWithin(writer.length, call.offset, call.offset + call.byteCount);
      call.offset = writer.length;
      writer.length += call.byteCount;
    }
  }
}
