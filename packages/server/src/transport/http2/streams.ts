// A connection's streams, and what the frames that name one do to them.
//
// Invariants:
// - An id that is odd, at most `lastId` and not open is closed. Frames for it are ignored, since
//   they may have crossed our reset, but still count towards the window and HPACK's table. Only a
//   new request there ends the connection, whose client would otherwise wait for ever.
// - The connection's window is given back as data arrives, so one slow stream stalls no other.
//   Each stream's own window bounds what waits for it.
import { GrowingBuffer } from "../growing-buffer.js";
import { FloodGuard } from "./flood-guard.js";
import type { FrameReader } from "./frame-reader.js";
import { HeadReader, type RequestHead, type TrailersResult } from "./head-reader.js";
import { encodeHead } from "./hpack/encode-headers.js";
import type { Outflow } from "./outflow.js";
import {
  Code,
  CONNECTION_WINDOW_BYTES,
  ConnectionError,
  Flag,
  Frame,
  MAX_HEADER_BLOCK_BYTES,
} from "./protocol.js";
import { Stream, type StreamOwner } from "./stream.js";

/** It must set the stream's listener before it does anything else. */
export type OnRequest = (stream: Stream, head: RequestHead) => void;

const PRIORITY_BYTES = 5;
const NO_BYTES = Buffer.alloc(0);

export class Streams implements StreamOwner {
  readonly outflow: Outflow;
  readonly floods: FloodGuard;
  /** The highest that the client has used. */
  lastId: number = 0;
  isRefusing: boolean = false;
  /** A header block that has begun. Nothing may come between its frames. */
  unfinished: { id: number; endsStream: boolean; block: GrowingBuffer } | undefined = undefined;
  readonly #open = new Map<number, Stream>();
  readonly #heads = new HeadReader();
  readonly #maxStreams: number;
  readonly #onRequest: OnRequest;
  #answered = 0;
  #receivedBytes = 0;

  constructor(outflow: Outflow, maxStreams: number, onRequest: OnRequest) {
    this.outflow = outflow;
    this.#maxStreams = maxStreams;
    this.#onRequest = onRequest;
    this.floods = new FloodGuard(maxStreams, () => this.#answered + outflow.dataFrames);
  }

  forget(stream: Stream): void {
    this.#open.delete(stream.id);
    if (stream.hasResponseEnded) this.#answered++;
  }

  closeAll(): void {
    for (const stream of this.#open.values()) stream.close();
  }

  /** `undefined` if it is closed. */
  find(id: number): Stream | undefined {
    const stream = this.#open.get(id);
    if (stream !== undefined || (id % 2 === 1 && id <= this.lastId)) return stream;
    throw new ConnectionError("PROTOCOL_ERROR", `stream ${id} has not been opened`);
  }

  setInitialWindow(windowBytes: number): void {
    const addedBytes = windowBytes - this.outflow.initialWindowBytes;
    this.outflow.initialWindowBytes = windowBytes;
    this.floods.charge(this.#open.size / 16);
    for (const stream of this.#open.values()) {
      if (!stream.widen(addedBytes))
        throw new ConnectionError("FLOW_CONTROL_ERROR", "a stream's window is too large");
    }
  }

  onData(frame: FrameReader): void {
    const stream = this.find(frame.streamId);
    const frameBytes = frame.size;
    const isLast = (frame.flags & Flag.END_STREAM) !== 0;
    frame.strip(0);
    if ((this.#receivedBytes += frameBytes) >= CONNECTION_WINDOW_BYTES / 2) {
      this.outflow.writer.numberFrame(Frame.WINDOW_UPDATE, 0, this.#receivedBytes);
      this.#receivedBytes = 0;
    }
    if (stream === undefined || (frame.size === 0 && !isLast)) this.floods.charge();
    stream?.receive(frame.bytes.subarray(frame.start, frame.end), frameBytes, isLast);
  }

  onHeaders(frame: FrameReader): void {
    const { streamId: id, flags } = frame;
    if (id % 2 === 0)
      throw new ConnectionError("PROTOCOL_ERROR", `a client cannot open stream ${id}`);
    frame.strip(flags & Flag.PRIORITY ? PRIORITY_BYTES : 0);
    const endsStream = (flags & Flag.END_STREAM) !== 0;
    if (flags & Flag.END_HEADERS)
      return this.#onBlock(id, endsStream, frame.bytes, frame.start, frame.end);
    this.unfinished = { id, endsStream, block: new GrowingBuffer() };
    this.onContinuation(frame);
  }

  onContinuation(frame: FrameReader): void {
    if (frame.streamId !== this.unfinished?.id) {
      throw new ConnectionError("PROTOCOL_ERROR", "there are no headers to continue");
    }
    const { id, endsStream, block } = this.unfinished;
    this.floods.charge();
    if (block.size + frame.size > MAX_HEADER_BLOCK_BYTES) {
      throw new ConnectionError("ENHANCE_YOUR_CALM", "the headers are too large");
    }
    block.append(frame.bytes.subarray(frame.start, frame.end));
    if ((frame.flags & Flag.END_HEADERS) === 0) return;
    this.unfinished = undefined;
    this.#onBlock(id, endsStream, block.whole(), 0, block.size);
  }

  #onBlock(id: number, endsStream: boolean, bytes: Buffer, start: number, end: number): void {
    if (id <= this.lastId)
      return this.#onTrailers(id, endsStream, this.#heads.readTrailers(bytes, start, end));
    const head = this.#heads.readHead(bytes, start, end);
    this.lastId = id;
    if (this.isRefusing || this.#open.size >= this.#maxStreams)
      return this.#refuse(id, Code.REFUSED_STREAM);
    if (head === "too large") return this.#refuseAsTooLarge(id, endsStream);
    if (head === "malformed" || (endsStream && head.contentLength > 0))
      return this.#refuse(id, Code.PROTOCOL_ERROR);
    const stream = new Stream(this, id, head.contentLength, endsStream);
    this.#open.set(id, stream);
    this.#onRequest(stream, head);
  }

  #onTrailers(id: number, endsStream: boolean, trailers: TrailersResult): void {
    const stream = this.#open.get(id);
    if (stream === undefined) {
      if (trailers !== "a request") return this.floods.charge();
      throw new ConnectionError("PROTOCOL_ERROR", `stream ${id} can no longer be opened`);
    }
    if (stream.hasRequestEnded || (trailers === "valid" && endsStream))
      stream.receive(NO_BYTES, 0, true);
    else stream.reject(Code.PROTOCOL_ERROR);
  }

  #refuseAsTooLarge(id: number, hasRequestEnded: boolean): void {
    this.outflow.writer.headers(id, encodeHead(431, {}), true);
    if (hasRequestEnded) this.floods.charge();
    else this.#refuse(id, Code.NO_ERROR);
  }

  #refuse(id: number, code: number): void {
    this.floods.charge();
    this.outflow.writer.numberFrame(Frame.RST_STREAM, id, code);
  }
}
