// The hash index of the edges whose two lists are both long. Any other edge is found by reading its
// shorter list, which spares most edges an entry here.
import type { EdgeLists } from "./edge-lists.js";
import { MAX_RUN } from "./edge-run.js";
import type { EdgeTable } from "./edge-table.js";
import { hashPair } from "./hash.js";
import { IdTable } from "./id-table.js";
import { keepReads } from "./keep-reads.js";
import { IN, OUT, type PortTable, type Side, listOf } from "./port-table.js";
import { NONE } from "./rows.js";

/** The longest list that is searched. Its rows are fetched side by side, so few misses are felt. */
export const SHORT_LIST = 24;

/** A list that has just become long has been given at most a run of edges. */
const chosen = new Int32Array(SHORT_LIST + MAX_RUN);
const numbers = new Int32Array(SHORT_LIST + MAX_RUN);

export class EdgeIndex {
  readonly #ports: PortTable;
  readonly #edges: EdgeTable;
  readonly #lists: EdgeLists;
  readonly #table = new IdTable();

  constructor(ports: PortTable, edges: EdgeTable, lists: EdgeLists) {
    this.#ports = ports;
    this.#edges = edges;
    this.#lists = lists;
  }

  get count(): number {
    return this.#table.count;
  }

  find(tail: number, head: number): number {
    const hash = hashPair(tail, head);
    for (let edge = this.#table.first(hash); edge !== NONE; edge = this.#table.next(hash)) {
      if (this.#edges.tailOf(edge) === tail && this.#edges.headOf(edge) === head) return edge;
    }
    return NONE;
  }

  /** Reads where `find` would begin, to bring it into the cache. */
  peek(tail: number, head: number): number {
    return this.#table.peek(hashPair(tail, head));
  }

  /** Does nothing if the edge is there already. */
  add(edge: number): void {
    this.#table.insert(this.#hashOf(edge), edge);
  }

  addEach(edges: Int32Array, count: number): void {
    let bits = 0;
    for (let at = 0; at < count; at++)
      bits ^= this.#table.peek((numbers[at] = this.#hashOf(edges[at])));
    keepReads(bits);
    for (let at = 0; at < count; at++) this.#table.insert(numbers[at], edges[at]);
  }

  remove(edge: number): void {
    this.#table.remove(this.#hashOf(edge), edge);
  }

  listBecameLong(list: number): void {
    this.addEach(chosen, this.#chooseLongAtFarEnd(list));
  }

  listBecameShort(list: number): void {
    for (let at = this.#chooseLongAtFarEnd(list) - 1; at >= 0; at--) this.remove(chosen[at]);
  }

  #hashOf(edge: number): number {
    return hashPair(this.#edges.tailOf(edge), this.#edges.headOf(edge));
  }

  /** Fills `chosen`, and returns with how many. */
  #chooseLongAtFarEnd(list: number): number {
    const ports = this.#ports;
    const side = (list & 1) as Side;
    const farSide = side === OUT ? IN : OUT;
    const items = this.#lists.blocks.itemsOf(list);
    const offset = ports.offsetOf(list);
    const length = ports.countOf(list);
    for (let at = 0; at < length; at++) numbers[at] = this.#edges.farOf(items[offset + at], side);
    let count = 0;
    for (let at = 0; at < length; at++) {
      chosen[count] = items[offset + at];
      count += oneIfLong(ports.countOf(listOf(numbers[at], farSide)));
    }
    return count;
  }
}

/** For counting without a branch, which would be guessed wrong and hold up the reads behind it. */
export function oneIfLong(length: number): number {
  return (SHORT_LIST - length) >>> 31;
}
