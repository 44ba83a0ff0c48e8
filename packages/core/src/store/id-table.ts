// A hash index from a hash to the row numbers that have it; the caller compares the rows.
//
// It stands in for `Map`, which throws past 2^24 entries, takes three times the memory and rehashes
// everything in one pause. Here 64 shards each grow alone, by open addressing with linear probing.
// A slot is two ints, the hash and the row, so that neither probing nor growing reads a row.
import { keepReads } from "./keep-reads.js";
import { NONE } from "./rows.js";

const SHARD_BITS = 6;
const SHARDS = 2 ** SHARD_BITS;
const SHARD_SHIFT = 32 - SHARD_BITS;
const FIRST_SLOTS = 8;
const EMPTY = new Int32Array(2);

/** Shards fill evenly, so equal thresholds would have them all double within one bulk write. */
function maxLoad(shard: number): number {
  return 0.5 + (0.35 * shard) / SHARDS;
}

export class IdTable {
  readonly #shards: Int32Array[] = new Array<Int32Array>(SHARDS).fill(EMPTY);
  readonly #counts = new Int32Array(SHARDS);
  #probe = 0;
  count = 0;

  /** The first row with this hash, or NONE. */
  first(hash: number): number {
    return this.#search(hash, hash << 1);
  }

  /** Reads where `first` would begin, to bring it into the cache. */
  peek(hash: number): number {
    const slots = this.#shards[hash >>> SHARD_SHIFT];
    return slots[(hash << 1) & (slots.length - 1)];
  }

  /** Puts the `first` of `count` hashes into `rows`, from `start` on. */
  firstOfEach(hashes: Int32Array, count: number, rows: Int32Array, start: number): void {
    let bits = 0;
    for (let at = 0; at < count; at++) bits ^= this.peek(hashes[at]);
    keepReads(bits);
    for (let at = 0; at < count; at++) rows[start + at] = this.first(hashes[at]);
  }

  /** The next row with the hash just given to `first`, or NONE. */
  next(hash: number): number {
    return this.#search(hash, this.#probe + 2);
  }

  /** Does nothing if the row is there already. */
  insert(hash: number, row: number): void {
    const shard = hash >>> SHARD_SHIFT;
    if (this.#counts[shard] + 1 > (this.#shards[shard].length / 2) * maxLoad(shard))
      this.#shards[shard] = rehashed(this.#shards[shard]);
    const added = place(this.#shards[shard], hash, row);
    this.#counts[shard] += added;
    this.count += added;
  }

  /** The row must be present. */
  remove(hash: number, row: number): void {
    const slots = this.#shards[hash >>> SHARD_SHIFT];
    const mask = slots.length - 1;
    let hole = (hash << 1) & mask;
    while (slots[hole + 1] !== row) hole = (hole + 2) & mask;
    // Pull later entries of the run back over the hole, so that there are no tombstones.
    for (let slot = (hole + 2) & mask; slots[slot + 1] !== NONE; slot = (slot + 2) & mask) {
      const home = (slots[slot] << 1) & mask;
      if (((slot - home) & mask) < ((slot - hole) & mask)) continue;
      slots[hole] = slots[slot];
      slots[hole + 1] = slots[slot + 1];
      hole = slot;
    }
    slots[hole + 1] = NONE;
    this.#counts[hash >>> SHARD_SHIFT]--;
    this.count--;
  }

  #search(hash: number, start: number): number {
    const slots = this.#shards[hash >>> SHARD_SHIFT];
    const mask = slots.length - 1;
    for (let slot = start & mask; ; slot = (slot + 2) & mask) {
      const row = slots[slot + 1];
      if (row === NONE || slots[slot] === hash) {
        this.#probe = slot;
        return row;
      }
    }
  }
}

/** The same entries in twice the room. */
export function rehashed(old: Int32Array): Int32Array {
  const slots = new Int32Array(Math.max(2 * FIRST_SLOTS, 2 * old.length));
  for (let slot = 0; slot < old.length; slot += 2) {
    if (old[slot + 1] !== NONE) place(slots, old[slot], old[slot + 1]);
  }
  return slots;
}

/** Returns how many entries it added. */
function place(slots: Int32Array, hash: number, row: number): number {
  const mask = slots.length - 1;
  let slot = (hash << 1) & mask;
  for (; slots[slot + 1] !== NONE; slot = (slot + 2) & mask) if (slots[slot + 1] === row) return 0;
  slots[slot] = hash;
  slots[slot + 1] = row;
  return 1;
}
