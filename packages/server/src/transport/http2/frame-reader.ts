// Cuts a connection's bytes into frames, however the reads divide them.
//
// The current frame's payload is `bytes[start..end)`. It is only lent, until the next frame: it
// lies in the chunk that was read, or, if it came in pieces, in a buffer that is used again.
import { ConnectionError, Flag, FRAME_HEAD_BYTES, MAX_PAYLOAD_BYTES, PREFACE } from "./protocol.js";

const NO_BYTES = Buffer.alloc(0);

export class FrameReader {
  type: number = 0;
  flags: number = 0;
  streamId: number = 0;
  bytes: Buffer = NO_BYTES;
  start: number = 0;
  end: number = 0;
  #chunk: Buffer = NO_BYTES;
  #at = 0;
  #prefaceBytes = 0;
  #pieces: Buffer | undefined = undefined;
  #piecesBytes = 0;

  get size(): number {
    return this.end - this.start;
  }

  /** Call `next` until it returns false, or `takeRest`, before feeding it again. */
  feed(chunk: Buffer): void {
    this.#chunk = chunk;
    this.#at = 0;
    while (this.#prefaceBytes < PREFACE.length && this.#at < chunk.length) {
      if (chunk[this.#at++] !== PREFACE[this.#prefaceBytes++]) {
        throw new ConnectionError("PROTOCOL_ERROR", "the connection does not begin as HTTP/2");
      }
    }
  }

  /** Moves to the next frame, if all of it has come. */
  next(): boolean {
    const chunk = this.#chunk;
    const at = this.#at;
    if (this.#piecesBytes === 0 && chunk.length - at >= FRAME_HEAD_BYTES) {
      const end = at + frameBytesAt(chunk, at);
      if (end <= chunk.length) return this.#show(chunk, at, (this.#at = end));
    }
    if (at < chunk.length && this.#gather(FRAME_HEAD_BYTES)) {
      const frameBytes = frameBytesAt(this.#pieces!, 0);
      if (this.#gather(frameBytes))
        return this.#show(this.#pieces!, (this.#piecesBytes = 0), frameBytes);
    }
    this.#chunk = this.bytes = NO_BYTES;
    return false;
  }

  /** Gives back what `next` has not reached. */
  takeRest(): Buffer {
    const rest = this.#chunk.subarray(this.#at);
    this.#chunk = this.bytes = NO_BYTES;
    return rest;
  }

  /** Narrows the payload to its content: no padding, and not its first `skippedBytes`. */
  strip(skippedBytes: number): void {
    const isPadded = (this.flags & Flag.PADDED) !== 0;
    if (this.size < skippedBytes + Number(isPadded)) throw wrongSize(this.type);
    if (isPadded) this.end -= this.bytes[this.start++];
    this.start += skippedBytes;
    if (this.end < this.start) throw new ConnectionError("PROTOCOL_ERROR", "padding is too long");
  }

  expectSize(isRight: boolean): void {
    if (!isRight) throw wrongSize(this.type);
  }

  #show(bytes: Buffer, at: number, end: number): true {
    this.type = bytes[at + 3];
    this.flags = bytes[at + 4];
    this.streamId =
      ((bytes[at + 5] & 0x7f) << 24) | (bytes[at + 6] << 16) | (bytes[at + 7] << 8) | bytes[at + 8];
    this.bytes = bytes;
    this.start = at + FRAME_HEAD_BYTES;
    this.end = end;
    return true;
  }

  /** Copies from the chunk until the pieces have `wantedBytes`. Returns whether they do. */
  #gather(wantedBytes: number): boolean {
    if (this.#piecesBytes >= wantedBytes) return true;
    this.#pieces ??= Buffer.allocUnsafeSlow(FRAME_HEAD_BYTES + MAX_PAYLOAD_BYTES);
    const piece = this.#chunk.subarray(this.#at, this.#at + wantedBytes - this.#piecesBytes);
    this.#pieces.set(piece, this.#piecesBytes);
    this.#at += piece.length;
    return (this.#piecesBytes += piece.length) === wantedBytes;
  }
}

function frameBytesAt(bytes: Buffer, at: number): number {
  const payloadBytes = (bytes[at] << 16) | (bytes[at + 1] << 8) | bytes[at + 2];
  if (payloadBytes > MAX_PAYLOAD_BYTES) throw wrongSize(bytes[at + 3]);
  return FRAME_HEAD_BYTES + payloadBytes;
}

function wrongSize(type: number): ConnectionError {
  return new ConnectionError("FRAME_SIZE_ERROR", `a frame of type ${type} has the wrong size`);
}
