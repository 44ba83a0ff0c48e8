import { NO_ATTRIBUTES, type Edge } from "../elements.js";
import { DetailColumns } from "./detail-columns.js";
import { grown } from "./grown.js";
import { RowChains } from "./row-chains.js";

const DETAILS = ["key", "value", "type", "attributes"] as const;
// Typed arrays this small live on the JavaScript heap, where they are quick to make.
const FIRST_CAPACITY = 8;

/**
 * Edges as rows of typed arrays, by rising id. Ends are rows of the vertex table. The index by pair
 * catches up with new rows when it is next read, so it costs nothing if it never is.
 */
export class EdgeTable<K, E> {
  rowCount = 0;
  removedCount = 0;
  /** How many keys were ever put in `rowsByKey`, which is what a Map's ceiling applies to. */
  keyCount = 0;
  tails = new Int32Array(FIRST_CAPACITY);
  heads = new Int32Array(FIRST_CAPACITY);
  weights = new Float64Array(FIRST_CAPACITY);
  ids = new Float64Array(FIRST_CAPACITY);
  removed = new Uint8Array(FIRST_CAPACITY);
  details = new DetailColumns<Edge<K, E>>(DETAILS);
  readonly rowsByKey = new Map<string, number>();
  readonly #byEnd = { tail: new RowChains(), head: new RowChains() };
  #byPair = new RowChains();
  #pairBuckets = 1;

  append(id: number, tail: number, head: number, weight: number, key: string | undefined): number {
    const row = this.rowCount;
    if (row === this.tails.length) this.#reserve(row + 1);
    this.ids[row] = id;
    this.tails[row] = tail;
    this.heads[row] = head;
    this.weights[row] = weight;
    this.#byEnd.tail.linkNext(tail);
    this.#byEnd.head.linkNext(head);
    if (key !== undefined) {
      this.rowsByKey.set(key, row);
      this.keyCount++;
    }
    return this.rowCount++;
  }

  remove(row: number): void {
    const key = this.details.get(row, "key");
    if (key !== undefined) this.rowsByKey.delete(key);
    this.removed[row] = 1;
    this.removedCount++;
  }

  record(row: number, vertexKeys: readonly K[]): Edge<K, E> {
    return this.details.read(row, {
      id: this.ids[row],
      tail: vertexKeys[this.tails[row]],
      head: vertexKeys[this.heads[row]],
      weight: this.weights[row],
      attributes: NO_ATTRIBUTES,
    });
  }

  rowOf(id: number): number | undefined {
    let low = this.ids[id] === id ? id : 0;
    let high = this.rowCount;
    while (low < high && this.ids[low] !== id) {
      const middle = (low + high) >>> 1;
      if (this.ids[middle] < id) low = middle + 1;
      else high = middle;
    }
    return low < this.rowCount && this.ids[low] === id && !this.removed[low] ? low : undefined;
  }

  rowsAt(vertex: number, end: "tail" | "head"): number[] {
    return this.#byEnd[end].rows(vertex, this.removed);
  }

  rowsJoining(one: number, other: number): number[] {
    const { tails, heads } = this;
    if (this.#pairBuckets < 2 * tails.length) {
      while (this.#pairBuckets < 2 * tails.length) this.#pairBuckets *= 2;
      this.#byPair = new RowChains(this.#pairBuckets, tails.length);
    }
    const chains = this.#byPair;
    const mask = this.#pairBuckets - 1;
    for (let row = chains.linked; row < this.rowCount; row++) {
      chains.linkNext(hashPair(tails[row], heads[row]) & mask);
    }
    const rows = chains.rows(hashPair(one, other) & mask, this.removed);
    return rows.filter((row) =>
      tails[row] === one ? heads[row] === other : tails[row] === other && heads[row] === one,
    );
  }

  /** A copy without the removed rows, for a vertex table whose rows have `moved`, if they have. */
  compacted(moved?: Int32Array): EdgeTable<K, E> {
    const copy = new EdgeTable<K, E>();
    const kept: number[] = [];
    copy.#reserve(this.rowCount - this.removedCount);
    for (let row = 0; row < this.rowCount; row++) {
      if (this.removed[row]) continue;
      kept.push(row);
      const tail = moved ? moved[this.tails[row]] : this.tails[row];
      const head = moved ? moved[this.heads[row]] : this.heads[row];
      copy.append(this.ids[row], tail, head, this.weights[row], this.details.get(row, "key"));
    }
    copy.details = this.details.select(kept);
    return copy;
  }

  #reserve(rowCount: number): void {
    this.tails = grown(this.tails, rowCount);
    this.heads = grown(this.heads, rowCount);
    this.weights = grown(this.weights, rowCount);
    this.ids = grown(this.ids, rowCount);
    this.removed = grown(this.removed, rowCount);
  }
}

/** The same for (a, b) as for (b, a), so one look-up serves an undirected graph. */
function hashPair(one: number, other: number): number {
  const mixed = Math.imul(Math.min(one, other), 0x9e3779b1) + Math.max(one, other);
  const spread = Math.imul(mixed ^ (mixed >>> 15), 0x85ebca6b);
  return spread ^ (spread >>> 13);
}
