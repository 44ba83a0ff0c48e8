import { EventEmitter } from "node:events";
import type { OutgoingHttpHeaders } from "node:http2";
import { setImmediate } from "node:timers/promises";
import type { Connection } from "./connection.js";
import { Exchange, type Shape } from "./exchange.js";
import { firstEvent } from "./first-event.js";
import { frame } from "./frame.js";
import { GrowingBuffer } from "./growing-buffer.js";
import type { RequestHead } from "./http2/head-reader.js";
import { encodeHead, encodeTrailers } from "./http2/hpack/encode-headers.js";
import { Code } from "./http2/protocol.js";
import type { Stream, StreamListener } from "./http2/stream.js";
import type { Route } from "./route.js";

/** A handler that always has more to write must still let other calls in. */
const MAX_BURST_BYTES = 64 * 2 ** 10;

export class Http2Exchange extends Exchange implements StreamListener {
  readonly #stream: Stream;
  /** The request's chunks go straight to `onChunk`. Until then they wait to be read. */
  #isFlowing = false;
  #unread: GrowingBuffer | undefined = undefined;
  /** What `read` last gave. It counts as unread until the next is asked for. */
  #readingBytes = 0;
  #burstBytes = 0;
  /** Made only for a route that waits on the stream. */
  #events: EventEmitter | undefined = undefined;

  constructor(connection: Connection, stream: Stream, head: RequestHead, route: Route) {
    super(connection, route, head.verb, head.target, head.headers);
    this.#stream = stream;
    stream.listener = this;
  }

  get httpVersion(): string {
    return "2.0";
  }

  get isAborted(): boolean {
    return this.#stream.isClosed;
  }

  get hasRequestEnded(): boolean {
    return this.#stream.hasRequestEnded && !this.#isFlowing;
  }

  get needsDrain(): boolean {
    return this.#stream.isBacklogged;
  }

  onData(chunk: Buffer, isLast: boolean): void {
    if (this.#isFlowing) {
      this.#stream.credit(chunk.length);
      return this.onChunk(chunk, isLast);
    }
    const { load } = this.context;
    const unread = (this.#unread ??= new GrowingBuffer());
    const hasRoom = load.hasRoomFor(unread.size + chunk.length, unread.size + this.#readingBytes);
    unread.append(chunk);
    load.bufferedBytes += chunk.length;
    if (hasRoom) return void this.#events?.emit("readable");
    this.interrupt(load.noRoom());
    this.discardBody();
  }

  onRequestEnd(): void {
    if (this.#isFlowing) this.onEnd();
    else this.#events?.emit("readable");
  }

  onDrain(): void {
    this.#events?.emit("drain");
  }

  override onClose(): void {
    if (!this.#isFlowing) this.#takeUnread();
    super.onClose();
  }

  read(): Buffer | undefined {
    this.#finishReading();
    const chunk = this.#unread?.whole();
    this.#unread = undefined;
    this.#readingBytes = chunk?.length ?? 0;
    return chunk;
  }

  whenReadable(): Promise<void> {
    return firstEvent((this.#events ??= new EventEmitter()), ["readable"], this.call.signal);
  }

  discardBody(): void {
    this.#isFlowing = true;
    this.#takeUnread();
  }

  write(chunk: Uint8Array): boolean {
    this.#stream.write(chunk);
    return (this.#burstBytes += chunk.length) < MAX_BURST_BYTES;
  }

  whenDrained(): Promise<void> {
    this.#burstBytes = 0;
    if (!this.needsDrain) return setImmediate();
    return firstEvent((this.#events ??= new EventEmitter()), ["drain"], this.call.signal);
  }

  end(body?: Uint8Array | string, trailers?: OutgoingHttpHeaders): void {
    const bytes = typeof body === "string" ? Buffer.from(body) : body;
    this.#stream.end(bytes, trailers && encodeTrailers(trailers));
  }

  override endWithMessage(message: Uint8Array, trailers: OutgoingHttpHeaders): void {
    this.end(this.#stream.tryMessage(message) ? undefined : frame(message), trailers);
  }

  protected sendHead(status: number, headers: OutgoingHttpHeaders, shape: Shape): void {
    // Only a cache has a use for the date, and it does not keep the answer to a POST.
    const dated = this.verb === "POST" ? headers : { ...headers, date: new Date().toUTCString() };
    this.#stream.sendHead(encodeHead(status, dated), shape === "nothing" || this.verb === "HEAD");
  }

  protected listenToBody(): void {
    this.#isFlowing = true;
    const early = this.#unread && this.#takeUnread();
    if (early) this.onChunk(early, false);
    if (this.#stream.hasRequestEnded) this.onEnd();
  }

  protected cutOff(): void {
    // A client that has the whole response should keep it.
    this.#stream.reset(this.#stream.hasResponseEnded ? Code.NO_ERROR : Code.CANCEL);
  }

  #takeUnread(): Buffer | undefined {
    const chunk = this.read();
    this.#finishReading();
    return chunk;
  }

  #finishReading(): void {
    this.context.load.bufferedBytes -= this.#readingBytes;
    this.#stream.credit(this.#readingBytes);
    this.#readingBytes = 0;
  }
}
