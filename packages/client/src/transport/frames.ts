// gRPC and Connect's streams put each message behind a flags byte and a big-endian 32-bit length.
import type { TransportRequest } from "./transport.js";

const HEADER_BYTES = 5;
/** Far above any answer that a server's limits allow. It stops a length that is garbage. */
const MAX_MESSAGE_BYTES = 2 ** 30;

export interface Frame {
  flags: number;
  message: Uint8Array;
}

export function framed<Bytes extends Uint8Array>(
  message: Uint8Array,
  allocate: (byteCount: number) => Bytes,
): Bytes {
  const { length } = message;
  const frame = allocate(HEADER_BYTES + length);
  frame[0] = 0;
  for (let i = 1; i < HEADER_BYTES; i++) frame[i] = length >>> (32 - 8 * i);
  frame.set(message, HEADER_BYTES);
  return frame;
}

export function framedBody<Bytes extends Uint8Array<ArrayBuffer>>(
  request: TransportRequest,
  allocate: (byteCount: number) => Bytes,
): Uint8Array<ArrayBuffer> {
  const body = request.body();
  return request.method.kind === "client_streaming" ? body : framed(body, allocate);
}

/** The body of a call that takes a stream. */
export function framedTogether(messages: readonly Uint8Array[]): Uint8Array<ArrayBuffer> {
  const body = new Uint8Array(messages.reduce((sum, { length }) => sum + HEADER_BYTES + length, 0));
  let offset = 0;
  for (const message of messages) {
    framed(message, (byteCount) => body.subarray(offset, (offset += byteCount)));
  }
  return body;
}

/** Cuts chunks into frames. Chunks are joined only once a frame is whole, so the cost is linear. */
export class FrameReader {
  #chunks: Uint8Array[] = [];
  #byteCount = 0;

  get isEmpty(): boolean {
    return this.#byteCount === 0;
  }

  push(chunk: Uint8Array): void {
    this.#chunks.push(chunk);
    this.#byteCount += chunk.length;
  }

  /** The next frame, if all of it has arrived. */
  next(): Frame | undefined {
    if (this.#byteCount < HEADER_BYTES) return undefined;
    const header = this.#first(HEADER_BYTES);
    const size = header[1] * 2 ** 24 + ((header[2] << 16) | (header[3] << 8) | header[4]);
    if (size > MAX_MESSAGE_BYTES) throw new RangeError(`a message claims to be ${size} bytes`);
    const end = HEADER_BYTES + size;
    if (this.#byteCount < end) return undefined;
    const bytes = this.#first(end);
    if (bytes.length === end) this.#chunks.shift();
    else this.#chunks[0] = bytes.subarray(end);
    this.#byteCount -= end;
    // A plain Uint8Array whatever the chunk was, so that the decoders see one type.
    const message = new Uint8Array(bytes.buffer, bytes.byteOffset + HEADER_BYTES, size);
    return { flags: bytes[0], message };
  }

  /** The first chunk, joined with the rest if it is shorter than `byteCount`. */
  #first(byteCount: number): Uint8Array {
    if (this.#chunks[0].length >= byteCount) return this.#chunks[0];
    const joined = new Uint8Array(this.#byteCount);
    let offset = 0;
    for (const chunk of this.#chunks) {
      joined.set(chunk, offset);
      offset += chunk.length;
    }
    this.#chunks = [joined];
    return joined;
  }
}
