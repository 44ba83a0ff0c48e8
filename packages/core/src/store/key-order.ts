// The vertices in key order, for scans: a B+ tree of two levels.
//
// Invariants: there is always a leaf; `floors[i]` is at most every key of leaf i and above every
// key of the leaves before it; `floors[0]` is "", which is below any key.

/** Long enough that the list of leaves stays short, short enough that shifting one is cheap. */
const LEAF_SIZE = 512;

interface Leaf {
  vertices: Int32Array;
  count: number;
}

interface Keys {
  keyOf(vertex: number): string;
}

export class KeyOrder {
  readonly #keys: Keys;
  readonly #leaves: Leaf[] = [{ vertices: new Int32Array(LEAF_SIZE), count: 0 }];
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
    const position = this.#positionOf(leaf, key);
    leaf.vertices.copyWithin(position + 1, position, leaf.count++);
    leaf.vertices[position] = vertex;
  }

  remove(key: string, vertex: number): void {
    const index = this.#leafIndexOf(key);
    const leaf = this.#leaves[index];
    const position = leaf.vertices.indexOf(vertex);
    leaf.vertices.copyWithin(position, position + 1, leaf.count--);
    if (!this.#mergeWithNext(index) && index > 0) this.#mergeWithNext(index - 1);
  }

  /** The vertices whose key is `start` or later. The store must not be written to meanwhile. */
  *from(start: string): Generator<number> {
    let index = this.#leafIndexOf(start);
    let position = this.#positionOf(this.#leaves[index], start);
    for (; index < this.#leaves.length; index++, position = 0) {
      const { vertices, count } = this.#leaves[index];
      while (position < count) yield vertices[position++];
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

  #positionOf({ vertices, count }: Leaf, key: string): number {
    let low = 0;
    for (let high = count; low < high;) {
      const middle = (low + high) >>> 1;
      if (this.#keys.keyOf(vertices[middle]) < key) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  #split(index: number): void {
    const left = this.#leaves[index];
    const right = { vertices: new Int32Array(LEAF_SIZE), count: LEAF_SIZE / 2 };
    left.count = LEAF_SIZE / 2;
    right.vertices.set(left.vertices.subarray(left.count));
    this.#leaves.splice(index + 1, 0, right);
    this.#floors.splice(index + 1, 0, this.#keys.keyOf(right.vertices[0]));
  }

  #mergeWithNext(index: number): boolean {
    if (index + 1 === this.#leaves.length) return false;
    const left = this.#leaves[index];
    const right = this.#leaves[index + 1];
    if (left.count + right.count > LEAF_SIZE / 2) return false;
    left.vertices.set(right.vertices.subarray(0, right.count), left.count);
    left.count += right.count;
    this.#leaves.splice(index + 1, 1);
    this.#floors.splice(index + 1, 1);
    return true;
  }
}
