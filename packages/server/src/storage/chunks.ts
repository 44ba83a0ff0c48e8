// The framing of a snapshot, which is the same in every version:
//
//     MAGIC, then chunks of  [ payload length: u32 | type: u8 | payload | CRC-32: u32 ]
//
// Each checksum carries on from the one before, so a chunk that is missing, repeated or out of
// place fails like one that is damaged. Integers are little-endian.
import { crc32 } from "node:zlib";
import { damaged } from "./format-errors.js";

/** The first byte and the line end show up a transfer that took the file for text. */
export const MAGIC = Buffer.from("\x89LANTERN\r\n", "latin1");

export const HEADER = 1;
export const SECTION = 2;
export const RECORDS = 3;
export const END = 4;

const HEAD_BYTES = 5;
const CHECKSUM_BYTES = 4;
/** Above the largest record, which is one value of the largest request that can be allowed. */
const MAX_PAYLOAD_BYTES = 2 ** 29;

export interface Chunk {
  type: number;
  payload: Uint8Array;
}

export class ChunkWriter {
  #checksum = 0;

  frame(type: number, payload: Uint8Array): Buffer {
    const checksumAt = HEAD_BYTES + payload.length;
    const chunk = Buffer.allocUnsafe(checksumAt + CHECKSUM_BYTES);
    chunk.writeUInt32LE(payload.length);
    chunk[HEAD_BYTES - 1] = type;
    chunk.set(payload, HEAD_BYTES);
    this.#checksum = crc32(chunk.subarray(0, checksumAt), this.#checksum);
    chunk.writeUInt32LE(this.#checksum, checksumAt);
    return chunk;
  }
}

export type ByteSource = AsyncIterable<Uint8Array> | Iterable<Uint8Array>;

/** Gives each chunk before END once it is checked, and ends only if the whole snapshot was there. */
export async function* readChunks(source: ByteSource): AsyncGenerator<Chunk> {
  const input = new Gatherer();
  let offset = 0;
  let checksum = 0;
  let hasEnded = false;
  for await (const piece of source) {
    input.add(piece);
    if (offset === 0) {
      if (input.length < MAGIC.length) continue;
      if (!input.take(MAGIC.length).equals(MAGIC)) throw notASnapshot();
      offset = MAGIC.length;
    }
    while (!hasEnded && input.length >= HEAD_BYTES) {
      const payloadBytes = input.peek(HEAD_BYTES).readUInt32LE();
      if (payloadBytes > MAX_PAYLOAD_BYTES) throw badChunk(offset);
      const checksumAt = HEAD_BYTES + payloadBytes;
      if (input.length < checksumAt + CHECKSUM_BYTES) break;
      const chunk = input.take(checksumAt + CHECKSUM_BYTES);
      checksum = crc32(chunk.subarray(0, checksumAt), checksum);
      if (checksum !== chunk.readUInt32LE(checksumAt)) throw badChunk(offset);
      offset += chunk.length;
      const type = chunk[HEAD_BYTES - 1];
      if (type === END) hasEnded = true;
      else yield { type, payload: chunk.subarray(HEAD_BYTES, checksumAt) };
    }
    if (hasEnded && input.length > 0) throw damaged(`it goes on past its end, at byte ${offset}`);
  }
  if (offset === 0) throw input.length === 0 ? damaged("it is empty") : notASnapshot();
  if (!hasEnded) throw damaged(`it is cut short after byte ${offset}`);
}

function notASnapshot(): Error {
  return damaged("it does not start as a Lantern snapshot does");
}

function badChunk(offset: number): Error {
  return damaged(`the chunk at byte ${offset} fails its checksum`);
}

/** Joins pieces only when enough have come, and copies no more than the chunk that spans them. */
class Gatherer {
  length = 0;
  #pieces: Buffer[] = [];

  add(piece: Uint8Array): void {
    this.#pieces.push(Buffer.from(piece.buffer, piece.byteOffset, piece.length));
    this.length += piece.length;
  }

  peek(count: number): Buffer {
    if (this.#pieces[0].length < count) this.#joinFirst(count);
    return this.#pieces[0].subarray(0, count);
  }

  take(count: number): Buffer {
    const taken = this.peek(count);
    if (this.#pieces[0].length === count) this.#pieces.shift();
    else this.#pieces[0] = this.#pieces[0].subarray(count);
    this.length -= count;
    return taken;
  }

  #joinFirst(count: number): void {
    const pieces = this.#pieces;
    let used = 0;
    let excess = -count;
    while (excess < 0) excess += pieces[used++].length;
    const last = pieces[used - 1];
    const rest = excess > 0 ? [last.subarray(last.length - excess)] : [];
    pieces.splice(0, used, Buffer.concat(pieces.slice(0, used), count), ...rest);
  }
}
