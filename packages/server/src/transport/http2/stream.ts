// One request and its response, as HTTP/2 sees them.
//
// Invariants:
// - It closes exactly once: when both sides have ended, or either has reset it. After that it
//   sends nothing, and its listener hears nothing.
// - The end of a request is reported only if its body was as long as it declared.
// - The response leaves in order: its head, the queue, and then its end.
import { PREFIX_BYTES } from "../frame.js";
import type { FloodGuard } from "./flood-guard.js";
import type { Outflow, Sender } from "./outflow.js";
import {
  Code,
  Flag,
  Frame,
  MAX_PAYLOAD_BYTES,
  MAX_WINDOW_BYTES,
  STREAM_WINDOW_BYTES,
} from "./protocol.js";

export interface StreamListener {
  /** The chunk is only lent, for this call. Give its size to `credit` once it has been used. */
  onData(chunk: Buffer, isLast: boolean): void;
  /** Not called if the request ended with its head. */
  onRequestEnd(): void;
  /** All that was written has left the queue. */
  onDrain(): void;
  onClose(): void;
}

export interface StreamOwner {
  readonly outflow: Outflow;
  readonly floods: FloodGuard;
  forget(stream: Stream): void;
}

export class Stream implements Sender {
  readonly id: number;
  listener: StreamListener | undefined = undefined;
  hasRequestEnded: boolean;
  hasResponseEnded: boolean = false;
  isClosed: boolean = false;
  readonly #owner: StreamOwner;
  /** Of the declared body. NaN if none was declared. */
  #missingBytes: number;
  #receiveWindowBytes = STREAM_WINDOW_BYTES;
  #usedBytes = 0;
  #sendWindowBytes: number;
  /** Absent while empty. */
  #queue: Uint8Array[] | undefined = undefined;
  /** How the response ends once the queue is empty: with trailers, or without. */
  #ending: Buffer | "plainly" | undefined = undefined;

  constructor(owner: StreamOwner, id: number, contentLength: number, hasRequestEnded: boolean) {
    this.#owner = owner;
    this.id = id;
    this.#missingBytes = contentLength;
    this.hasRequestEnded = hasRequestEnded;
    this.#sendWindowBytes = owner.outflow.initialWindowBytes;
  }

  get isBacklogged(): boolean {
    return this.#queue !== undefined;
  }

  /** `frameBytes` counts the padding too. */
  receive(chunk: Buffer, frameBytes: number, isLast: boolean): void {
    if (this.hasRequestEnded) return this.reject(Code.STREAM_CLOSED);
    if ((this.#receiveWindowBytes -= frameBytes) < 0) return this.reject(Code.FLOW_CONTROL_ERROR);
    const missingBytes = (this.#missingBytes -= chunk.length);
    if (missingBytes < 0 || (isLast && missingBytes > 0)) return this.reject(Code.PROTOCOL_ERROR);
    this.hasRequestEnded = isLast;
    this.credit(frameBytes - chunk.length);
    if (chunk.length > 0) this.listener?.onData(chunk, isLast);
    if (!isLast || this.isClosed) return;
    if (this.hasResponseEnded) this.close();
    else this.listener?.onRequestEnd();
  }

  /** Lets the client send that much more. */
  credit(usedBytes: number): void {
    if (this.hasRequestEnded || this.isClosed) return;
    if ((this.#usedBytes += usedBytes) < STREAM_WINDOW_BYTES / 2) return;
    this.#owner.outflow.writer.numberFrame(Frame.WINDOW_UPDATE, this.id, this.#usedBytes);
    this.#receiveWindowBytes += this.#usedBytes;
    this.#usedBytes = 0;
  }

  /** A change of settings may make it negative. Returns false if the window becomes too large. */
  widen(addedBytes: number): boolean {
    if ((this.#sendWindowBytes += addedBytes) > MAX_WINDOW_BYTES) return false;
    if (this.#canSend) this.#owner.outflow.join(this);
    return true;
  }

  sendHead(block: Buffer, isWholeResponse: boolean): void {
    if (this.isClosed) return;
    this.#owner.outflow.writer.headers(this.id, block, isWholeResponse);
    if (isWholeResponse) this.#endResponse();
  }

  /** Sends a gRPC message with no copy but the one into the writer, if it can all go now. */
  tryMessage(message: Uint8Array): boolean {
    const { outflow } = this.#owner;
    const size = PREFIX_BYTES + message.length;
    const roomBytes = Math.min(MAX_PAYLOAD_BYTES, this.#sendWindowBytes, outflow.windowBytes);
    if (size > roomBytes || !this.#isWritable || this.#queue || !outflow.writer.hasRoom())
      return false;
    outflow.writer.messageFrame(this.id, message);
    this.#spend(size);
    return true;
  }

  /** The chunk must not be changed afterwards. */
  write(chunk: Uint8Array): void {
    this.#enqueue(chunk);
    if (this.#canSend) this.#owner.outflow.join(this);
  }

  end(chunk: Uint8Array | undefined, trailers: Buffer | undefined): void {
    if (!this.#isWritable) return;
    if (chunk !== undefined) this.#enqueue(chunk);
    this.#ending = trailers ?? "plainly";
    if (this.#queue === undefined) this.#sendEnd();
    else if (this.#canSend) this.#owner.outflow.join(this);
  }

  sendFrame(maxBytes: number): boolean {
    if (!this.#canSend) return false;
    const queue = this.#queue!;
    const size = Math.min(queue[0].length, maxBytes, this.#sendWindowBytes, MAX_PAYLOAD_BYTES);
    const [chunk] = queue;
    if (size === chunk.length) queue.shift();
    else queue[0] = chunk.subarray(size);
    const endsHere = queue.length === 0 && this.#ending === "plainly";
    const piece = size === chunk.length ? chunk : chunk.subarray(0, size);
    this.#owner.outflow.writer.frame(Frame.DATA, endsHere ? Flag.END_STREAM : 0, this.id, piece);
    this.#spend(size);
    if (queue.length > 0) return this.#canSend;
    this.#queue = undefined;
    if (endsHere) this.#endResponse();
    else if (this.#ending !== undefined) this.#sendEnd();
    else this.listener?.onDrain();
    return false;
  }

  reset(code: number): void {
    if (this.isClosed) return;
    this.#owner.outflow.writer.numberFrame(Frame.RST_STREAM, this.id, code);
    this.close();
  }

  /** For a frame that breaks the rules. It frees a place as the client's own reset would, and costs as much. */
  reject(code: number): void {
    this.reset(code);
    this.#owner.floods.charge();
  }

  close(): void {
    if (this.isClosed) return;
    this.isClosed = true;
    if (this.#queue) this.#owner.outflow.leave(this);
    this.#queue = undefined;
    this.#owner.forget(this);
    this.listener?.onClose();
  }

  get #isWritable(): boolean {
    return !this.isClosed && !this.hasResponseEnded && this.#ending === undefined;
  }

  get #canSend(): boolean {
    return this.#queue !== undefined && this.#sendWindowBytes > 0;
  }

  #enqueue(chunk: Uint8Array): void {
    if (chunk.length > 0 && this.#isWritable) (this.#queue ??= []).push(chunk);
  }

  #spend(size: number): void {
    this.#sendWindowBytes -= size;
    this.#owner.outflow.spend(size);
  }

  #sendEnd(): void {
    const { writer } = this.#owner.outflow;
    if (this.#ending === "plainly") writer.frame(Frame.DATA, Flag.END_STREAM, this.id);
    else writer.headers(this.id, this.#ending!, true);
    this.#endResponse();
  }

  #endResponse(): void {
    this.hasResponseEnded = true;
    if (this.hasRequestEnded) this.close();
  }
}
