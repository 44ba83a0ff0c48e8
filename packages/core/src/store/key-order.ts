// The vertices in key order, for scans: a B+ tree of two levels.
//
// Searching a leaf waits for memory at every step, and most leaves get many inserts for each scan.
// So an insert only appends, and the scan that reaches a leaf puts it in order.
//
// Invariants: there is always a leaf; `floors[i]` is at most every key of leaf i and above every
// key of the leaves before it; `floors[0]` is "", which is below any key.
import { keepReads } from "./keep-reads.js";

/** Long enough that the list of leaves stays short, short enough that sorting one is cheap. */
const LEAF_SIZE = 512;
/** A full leaf is split at the median of this many of its keys. */
const SAMPLE_SIZE = 15;

interface Leaf {
  vertices: Int32Array;
  count: number;
  /** The first so many are in order. */
  sorted: number;
}

interface Keys {
  keyOf(vertex: number): string;
}

export class KeyOrder {
  readonly #keys: Keys;
  readonly #leaves: Leaf[] = [emptyLeaf()];
  readonly #floors: string[] = [""];

  constructor(keys: Keys) {
    this.#keys = keys;
  }

  insert(key: string, vertex: number): void {
    let index = this.#leafIndexOf(key);
    if (this.#leaves[index].count === LEAF_SIZE) {
      this.#split(index);
      if (key >= this.#floors[index + 1]) index++;
    }
    const leaf = this.#leaves[index];
    const { vertices, count } = leaf;
    const staysSorted =
      leaf.sorted === count && (count === 0 || this.#keys.keyOf(vertices[count - 1]) < key);
    if (staysSorted) leaf.sorted++;
    vertices[leaf.count++] = vertex;
  }

  remove(key: string, vertex: number): void {
    const index = this.#leafIndexOf(key);
    const leaf = this.#leaves[index];
    const position = leaf.vertices.indexOf(vertex);
    leaf.vertices.copyWithin(position, position + 1, leaf.count--);
    if (position < leaf.sorted) leaf.sorted--;
    if (!this.#mergeWithNext(index) && index > 0) this.#mergeWithNext(index - 1);
  }

  /** The vertices whose key is `start` or later. The store must not be written to meanwhile. */
  *from(start: string): Generator<number> {
    const first = this.#leafIndexOf(start);
    for (let index = first; index < this.#leaves.length; index++) {
      const leaf = this.#leaves[index];
      this.#sort(leaf);
      let position = index === first ? this.#positionOf(leaf, start) : 0;
      while (position < leaf.count) yield leaf.vertices[position++];
    }
  }

  /** The vertices whose key has this prefix, in runs, and in no order that can be relied on. */
  *withPrefix(prefix: string): Generator<Int32Array> {
    const floors = this.#floors;
    const first = this.#leafIndexOf(prefix);
    for (let index = first; index === first || floors[index]?.startsWith(prefix); index++) {
      const { vertices, count } = this.#leaves[index];
      const run = vertices.subarray(0, count);
      const isInside = floors[index].startsWith(prefix) && floors[index + 1]?.startsWith(prefix);
      yield isInside ? run : run.filter((vertex) => this.#keys.keyOf(vertex).startsWith(prefix));
    }
  }

  #leafIndexOf(key: string): number {
    const floors = this.#floors;
    let low = 0;
    for (let high = floors.length - 1; low < high;) {
      const middle = (low + high + 1) >>> 1;
      if (floors[middle] <= key) low = middle;
      else high = middle - 1;
    }
    return low;
  }

  /** Where a key belongs among those of a leaf that are in order. */
  #positionOf({ vertices, sorted }: Leaf, key: string): number {
    let low = 0;
    for (let high = sorted; low < high;) {
      const middle = (low + high) >>> 1;
      if (this.#keys.keyOf(vertices[middle]) < key) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  #sort(leaf: Leaf): void {
    const { vertices } = leaf;
    for (; leaf.sorted < leaf.count; leaf.sorted++) {
      const vertex = vertices[leaf.sorted];
      const position = this.#positionOf(leaf, this.#keys.keyOf(vertex));
      vertices.copyWithin(position + 1, position, leaf.sorted);
      vertices[position] = vertex;
    }
  }

  /** Each half keeps its vertices in the order they had, so what was sorted stays so. */
  #split(index: number): void {
    const left = this.#leaves[index];
    const right = emptyLeaf();
    const { vertices, sorted } = left;
    const keys: string[] = [];
    for (let position = 0; position < LEAF_SIZE; position++) {
      keys.push(this.#keys.keyOf(vertices[position]));
    }
    keepReads(keys.reduce((bits, key) => bits ^ key.length, 0));
    const floor = sampleMedianOf(keys);
    left.count = left.sorted = 0;
    for (let position = 0; position < LEAF_SIZE; position++) {
      const half = keys[position] < floor ? left : right;
      half.vertices[half.count++] = vertices[position];
      if (position < sorted) half.sorted++;
    }
    this.#leaves.splice(index + 1, 0, right);
    this.#floors.splice(index + 1, 0, floor);
  }

  #mergeWithNext(index: number): boolean {
    if (index + 1 === this.#leaves.length) return false;
    const left = this.#leaves[index];
    const right = this.#leaves[index + 1];
    if (left.count + right.count > LEAF_SIZE / 2) return false;
    left.vertices.set(right.vertices.subarray(0, right.count), left.count);
    if (left.sorted === left.count) left.sorted += right.sorted;
    left.count += right.count;
    this.#leaves.splice(index + 1, 1);
    this.#floors.splice(index + 1, 1);
    return true;
  }
}

function emptyLeaf(): Leaf {
  return { vertices: new Int32Array(LEAF_SIZE), count: 0, sorted: 0 };
}

function sampleMedianOf(keys: string[]): string {
  const stride = keys.length / SAMPLE_SIZE;
  const sample = Array.from({ length: SAMPLE_SIZE }, (_, at) => keys[((at + 0.5) * stride) | 0]);
  return sample.sort()[SAMPLE_SIZE >>> 1];
}
