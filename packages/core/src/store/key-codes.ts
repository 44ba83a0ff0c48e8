// The code of a key: a hash and two words, which are all that is needed to look for its vertex.
//
// A word is four plain characters (see packed-keys.ts), filled up with zeros. A plain key of up to
// three words is short. Its code has the first two, and with those no two thirds give the same
// hash. So short keys with equal codes are equal, and a look-up need not wait for the text of the
// key that it has found. Any other key has LONG for both words, and its text must be compared.
import { hashPair, hashText, mix } from "./hash.js";
import type { KeyList, PackedKeys } from "./packed-keys.js";

/** Neither a word nor negative. */
export const LONG = 0x80;
const MAX_SHORT = 12;

export class KeyCodes {
  readonly hashes: Int32Array;
  readonly firsts: Int32Array;
  readonly seconds: Int32Array;
  /** Whether any key given to the last `fill` was long. */
  hasLong = false;

  constructor(capacity: number) {
    this.hashes = new Int32Array(capacity);
    this.firsts = new Int32Array(capacity);
    this.seconds = new Int32Array(capacity);
  }

  /** Takes `count` keys, from `start` on. */
  fill(keys: KeyList, start: number, count: number): void {
    this.hasLong = false;
    if (Array.isArray(keys)) for (let at = 0; at < count; at++) this.set(at, keys[start + at]);
    else for (let at = 0; at < count; at++) this.#setPacked(at, keys, start + at);
  }

  set(at: number, key: string): void {
    const first = wordOf(key, 0);
    const second = wordOf(key, 4);
    let word = wordOf(key, 8);
    let allBits = first | second | word;
    // `mix` loses no bit, which is what tells third words apart.
    let hash = mix(hashPair(first, second) ^ word);
    for (let offset = MAX_SHORT; offset < key.length; offset += 4) {
      allBits |= word = wordOf(key, offset);
      hash = mix(hash ^ word);
    }
    if ((allBits & LONG) !== 0) this.#setLong(at, hashText(key));
    else if (key.length > MAX_SHORT) this.#setLong(at, hash);
    else this.#setShort(at, hash, first, second);
  }

  #setPacked(at: number, keys: PackedKeys, index: number): void {
    const start = keys.starts[index];
    const length = keys.bytes[start - 1];
    const first = keys.wordAt(start, length);
    const second = keys.wordAt(start + 4, length - 4);
    let hash = mix(hashPair(first, second) ^ keys.wordAt(start + 8, length - 8));
    for (let offset = MAX_SHORT; offset < length; offset += 4) {
      hash = mix(hash ^ keys.wordAt(start + offset, length - offset));
    }
    if (length > MAX_SHORT) this.#setLong(at, hash);
    else this.#setShort(at, hash, first, second);
  }

  #setShort(at: number, hash: number, first: number, second: number): void {
    this.hashes[at] = hash;
    this.firsts[at] = first;
    this.seconds[at] = second;
  }

  #setLong(at: number, hash: number): void {
    this.#setShort(at, hash, LONG, LONG);
    this.hasLong = true;
  }
}

/** The word at an offset, or LONG if a character of it is not plain. */
function wordOf(text: string, offset: number): number {
  let word = 0;
  for (let at = Math.min(offset + 4, text.length) - 1; at >= offset; at--) {
    const unit = text.charCodeAt(at);
    if (unit === 0 || unit >= 0x80) return LONG;
    word = (word << 8) | unit;
  }
  return word;
}
