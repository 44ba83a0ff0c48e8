// The keys of a bulk write, left as the bytes that they came in. Most name vertices that exist, and
// those are found, and the write is stored, without making a string of any of them.
//
// Invariants: each key follows one byte with its length. Every byte is plain: ASCII, and not zero.
// The memory goes on past the last key, so that bytes can be handled four at a time.
import { readText } from "../read-text.js";

export type KeyList = string[] | PackedKeys;

const MAX_LENGTH = 0x7f;
/** The three words that are read of a key, however short it is. */
const SLACK = 12;
/** Which bytes of a word are in a key, by how many of the key are left, plus SLACK. */
const MASKS = Int32Array.from({ length: SLACK + MAX_LENGTH + 1 }, (_, at) =>
  at <= SLACK ? 0 : 256 ** Math.min(4, at - SLACK) - 1,
);

export class PackedKeys {
  readonly length: number;
  readonly bytes: Uint8Array;
  /**
   * Where each key begins, after its length. Kept in the heap, where it brings on the collections
   * that also free the `bytes` of earlier writes.
   */
  readonly starts: number[];
  readonly longest: number;
  readonly #view: DataView;

  /**
   * Packs a series of `count` keys, each after a byte with its length, and with one more byte
   * between it and the next. Gives `undefined` if they are not all plain.
   */
  static from(series: Uint8Array, count: number): PackedKeys | undefined {
    const keys = new PackedKeys(series, count);
    return arePlain(keys.#view, keys.bytes.length) ? keys : undefined;
  }

  private constructor(series: Uint8Array, count: number) {
    const memory = new Uint8Array(series.length + 2 * SLACK);
    memory.set(series, SLACK);
    this.length = count;
    this.bytes = memory.subarray(0, series.length - (count - 1));
    this.starts = new Array<number>(count);
    this.#view = new DataView(memory.buffer);
    this.longest = closeGaps(this.#view, this.starts);
    memory.fill(1, this.bytes.length, this.bytes.length + SLACK);
  }

  at(index: number): string {
    const start = this.starts[index];
    return readText(this.bytes, start, this.bytes[start - 1])!;
  }

  /** The four bytes from `position` on, the first lowest, with zeros after `left` of them. */
  wordAt(position: number, left: number): number {
    return this.#view.getInt32(position, true) & MASKS[left + SLACK];
  }

  unpack(): string[] {
    return this.starts.map((_, index) => this.at(index));
  }
}

export function isKeyAt(keys: KeyList, index: number, key: string): boolean {
  if (Array.isArray(keys)) return keys[index] === key;
  const { bytes } = keys;
  const start = keys.starts[index];
  if (bytes[start - 1] !== key.length) return false;
  let difference = 0;
  for (let at = 0; at < key.length; at++) difference |= bytes[start + at] ^ key.charCodeAt(at);
  return difference === 0;
}

/** Moves each key of a series that begins at SLACK down to its place. Returns the longest length. */
function closeGaps(view: DataView, starts: number[]): number {
  let longest = 0;
  for (let index = 0, to = 0; index < starts.length; index++) {
    const from = to + SLACK + index;
    const length = view.getUint8(from);
    for (let at = 0; at <= length; at += 4) {
      view.setInt32(to + at, view.getInt32(from + at, true), true);
    }
    starts[index] = to + 1;
    to += 1 + length;
    longest = Math.max(longest, length);
  }
  return longest;
}

function arePlain(view: DataView, byteCount: number): boolean {
  let bits = 0;
  for (let at = 0; at < byteCount; at += 4) {
    const word = view.getInt32(at, true);
    // Taking one from a zero byte sets its top bit.
    bits |= word | (word - 0x01010101);
  }
  return (bits & 0x80808080) === 0;
}
