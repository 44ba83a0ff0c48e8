// The server's side of an HTTP/2 connection (RFC 9113), on a bare socket.
//
// It stands in for node:http2, whose Duplex, events and native calls for each stream cost many times
// what a query does: a node:http2 server that only returns canned bytes is no faster than Redis
// running the whole query. bench/network measures both, and docs/performance.md has the figures.
//
// Invariants:
// - Frames are handled in order and at once, so a plain call is answered within the read that
//   brought it. The answers of a read leave together.
// - Nothing that a client sends throws out of here. It costs a stream, or the connection.
// - It stops reading only for a turn of the event loop, or while a client that does not read has
//   made it gather too much. Bodies never cause that: Node's own client does not read while its
//   write is blocked, so stopping for them could deadlock.
import type { Duplex } from "node:stream";
import { FrameReader } from "./frame-reader.js";
import { FrameWriter } from "./frame-writer.js";
import { Outflow } from "./outflow.js";
import {
  Code,
  CONNECTION_WINDOW_BYTES,
  ConnectionError,
  DEFAULT_WINDOW_BYTES,
  Flag,
  Frame,
} from "./protocol.js";
import { encodeSettings, readInitialWindow } from "./settings.js";
import { type OnRequest, Streams } from "./streams.js";

export interface SessionOptions {
  maxStreams: number;
  onRequest: OnRequest;
  /** The session has ended its socket. Anything but a `ConnectionError` is a bug of ours. */
  onFailure(error: unknown): void;
}

/** An answer waits no longer for company, so the client works while the rest are made. */
const GATHER_MS = 0.15;
/** How long one connection may keep the others waiting. */
const SLICE_MS = 10;
const MAX_GATHERED_BYTES = 512 * 2 ** 10;
const PING_BYTES = 8;

export class Session {
  readonly #socket: Duplex;
  readonly #options: SessionOptions;
  readonly #reader = new FrameReader();
  readonly #writer: FrameWriter;
  readonly #outflow: Outflow;
  readonly #streams: Streams;
  #hasSettings = false;
  #isClogged = false;
  #hasEnded = false;
  /** The last stream that will be served, once the client has been told. */
  #finalId: number | undefined = undefined;

  constructor(socket: Duplex, options: SessionOptions) {
    this.#socket = socket;
    this.#options = options;
    this.#writer = new FrameWriter(socket, () => this.#onRoom());
    this.#outflow = new Outflow(this.#writer);
    this.#streams = new Streams(this.#outflow, options.maxStreams, options.onRequest);
    this.#writer.frame(Frame.SETTINGS, 0, 0, encodeSettings(options.maxStreams));
    this.#writer.numberFrame(
      Frame.WINDOW_UPDATE,
      0,
      CONNECTION_WINDOW_BYTES - DEFAULT_WINDOW_BYTES,
    );
    socket.on("data", (chunk: Buffer) => this.#onChunk(chunk)).resume();
    socket.once("close", () => this.#streams.closeAll());
  }

  ping(): void {
    this.#writer.frame(Frame.PING, 0, 0, Buffer.alloc(PING_BYTES));
  }

  /** The streams that are open carry on. The client learns that later ones were not begun. */
  goAway(code: number = Code.NO_ERROR, reason: string = ""): void {
    this.#streams.isRefusing = true;
    const payload = Buffer.concat([Buffer.alloc(8), Buffer.from(reason)]);
    payload.writeUInt32BE((this.#finalId ??= this.#streams.lastId), 0);
    payload.writeUInt32BE(code, 4);
    this.#writer.frame(Frame.GOAWAY, 0, 0, payload);
  }

  /** Sends what is gathered, and ends our side. What still arrives is dropped. */
  end(): void {
    this.#hasEnded = true;
    this.#writer.end();
    this.#socket.resume();
  }

  get #isBackedUp(): boolean {
    return this.#writer.gatheredBytes >= MAX_GATHERED_BYTES;
  }

  #onChunk(chunk: Buffer): void {
    if (this.#hasEnded) return;
    const writer = this.#writer;
    writer.willFlush = true;
    try {
      this.#reader.feed(chunk);
      this.#readFrames();
    } catch (error) {
      this.#fail(error);
    }
    writer.willFlush = false;
    writer.flush();
    if (!this.#isBackedUp) return;
    this.#isClogged = true;
    this.#socket.pause();
  }

  #readFrames(): void {
    const frame = this.#reader;
    const startedAtMs = performance.now();
    let flushedAtMs = startedAtMs;
    while (!this.#hasEnded && frame.next()) {
      const gatheredBefore = this.#writer.gatheredBytes;
      this.#onFrame(frame);
      if (this.#writer.gatheredBytes === gatheredBefore) continue;
      const nowMs = performance.now();
      if (nowMs - startedAtMs >= SLICE_MS || this.#isBackedUp) return this.#yield();
      if (nowMs - flushedAtMs < GATHER_MS) continue;
      this.#writer.flush();
      flushedAtMs = performance.now();
    }
  }

  #yield(): void {
    if (this.#hasEnded) return;
    this.#socket.pause().unshift(this.#reader.takeRest());
    setImmediate(() => this.#isClogged || this.#socket.resume());
  }

  #onRoom(): void {
    this.#outflow.pump();
    if (!this.#isClogged || this.#isBackedUp) return;
    this.#isClogged = false;
    this.#socket.resume();
  }

  #onFrame(frame: FrameReader): void {
    const streams = this.#streams;
    if (frame.type === Frame.CONTINUATION) return streams.onContinuation(frame);
    if (streams.unfinished) throw misplaced("a frame comes between those of a header block");
    if (!this.#hasSettings && (frame.type !== Frame.SETTINGS || frame.flags & Flag.ACK))
      throw misplaced("settings must come first");
    if (frame.type === Frame.HEADERS) return streams.onHeaders(frame);
    if (frame.type === Frame.DATA) return streams.onData(frame);
    if (frame.type === Frame.WINDOW_UPDATE) return this.#onWindowUpdate(frame);
    streams.floods.charge();
    this.#onControlFrame(frame);
  }

  /** A frame of an unknown type is ignored. */
  #onControlFrame(frame: FrameReader): void {
    const isAck = (frame.flags & Flag.ACK) !== 0;
    switch (frame.type) {
      case Frame.RST_STREAM:
        frame.expectSize(frame.size === 4);
        return this.#streams.find(frame.streamId)?.close();
      case Frame.SETTINGS:
        expectConnectionWide(frame, true);
        return isAck ? frame.expectSize(frame.size === 0) : this.#onSettings(frame);
      case Frame.PING:
        expectConnectionWide(frame, true);
        frame.expectSize(frame.size === PING_BYTES);
        if (isAck) return;
        return this.#writer.frame(
          Frame.PING,
          Flag.ACK,
          0,
          frame.bytes.subarray(frame.start, frame.end),
        );
      // We push nothing, so a client's GOAWAY asks nothing of us.
      case Frame.GOAWAY:
        expectConnectionWide(frame, true);
        return frame.expectSize(frame.size >= 8);
      case Frame.PRIORITY:
        expectConnectionWide(frame, false);
        return frame.expectSize(frame.size === 5);
      case Frame.PUSH_PROMISE:
        throw misplaced("a client cannot push");
    }
  }

  #onSettings(frame: FrameReader): void {
    const windowBytes = readInitialWindow(frame);
    this.#hasSettings = true;
    // The acknowledgement goes first, as a client may not use its new window until it has seen it.
    this.#writer.frame(Frame.SETTINGS, Flag.ACK, 0);
    if (windowBytes !== undefined) this.#streams.setInitialWindow(windowBytes);
  }

  #onWindowUpdate(frame: FrameReader): void {
    frame.expectSize(frame.size === 4);
    const addedBytes = frame.bytes.readUInt32BE(frame.start) & 0x7fffffff;
    this.#streams.floods.charge();
    if (frame.streamId === 0) {
      if (addedBytes === 0) throw misplaced("a window cannot grow by nothing");
      return this.#outflow.widen(addedBytes);
    }
    const stream = this.#streams.find(frame.streamId);
    if (addedBytes === 0) stream?.reset(Code.PROTOCOL_ERROR);
    else if (stream?.widen(addedBytes) === false) stream.reset(Code.FLOW_CONTROL_ERROR);
  }

  #fail(error: unknown): void {
    if (error instanceof ConnectionError) this.goAway(error.code, error.message);
    else this.goAway(Code.INTERNAL_ERROR);
    this.end();
    this.#streams.closeAll();
    this.#options.onFailure(error);
  }
}

function expectConnectionWide({ type, streamId }: FrameReader, isWide: boolean): void {
  if ((streamId === 0) !== isWide)
    throw misplaced(`a frame of type ${type} is on stream ${streamId}`);
}

function misplaced(problem: string): ConnectionError {
  return new ConnectionError("PROTOCOL_ERROR", problem);
}
