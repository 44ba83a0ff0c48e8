// Joins edges to their two lists, and finds the edge between two ports.
//
// A look-up reads the shorter of the tail's out-list and the head's in-list. Only an edge whose
// lists are both long is in the hash index, which spares most edges its memory. Most look-ups for
// an edge that is not there read neither: each list knows some groups of ports that it does not
// lead to. Knowing too few is safe, so removals leave that alone and a failed search renews it.
import type { EdgeLists } from "./edge-lists.js";
import type { EdgeTable } from "./edge-table.js";
import { hashPair } from "./hash.js";
import { IdTable } from "./id-table.js";
import { IN, OUT, type PortTable, type Side, listOf } from "./port-table.js";
import { NONE } from "./rows.js";
import { TfidfFronts } from "./tfidf-fronts.js";

/** The longest list that is searched. Its rows are fetched side by side, so few misses are felt. */
const SHORT_LIST = 24;

function groupOf(port: number): number {
  return 1 << (Math.imul(port, 0x9e3779b1) >>> 27);
}

export class Adjacency {
  readonly fronts: TfidfFronts;
  readonly #ports: PortTable;
  readonly #edges: EdgeTable;
  readonly #lists: EdgeLists;
  readonly #index = new IdTable();

  constructor(ports: PortTable, edges: EdgeTable, lists: EdgeLists) {
    this.#ports = ports;
    this.#edges = edges;
    this.#lists = lists;
    this.fronts = new TfidfFronts(ports, edges, lists);
  }

  get indexedCount(): number {
    return this.#index.count;
  }

  find(tail: number, head: number): number {
    if (this.#isKnownAbsent(tail, head)) return NONE;
    const outCount = this.#ports.countOf(listOf(tail, OUT));
    const inCount = this.#ports.countOf(listOf(head, IN));
    if (outCount > SHORT_LIST && inCount > SHORT_LIST) return this.#lookUp(tail, head);
    return outCount <= inCount
      ? this.#search(tail, OUT, outCount, head)
      : this.#search(head, IN, inCount, tail);
  }

  /** The edge must have its ports and weight already. */
  link(edge: number, tail: number, head: number): void {
    const ports = this.#ports;
    const outCount = this.#lists.push(listOf(tail, OUT), edge);
    const inCount = this.#lists.push(listOf(head, IN), edge);
    this.#notePresent(listOf(tail, OUT), outCount, head);
    this.#notePresent(listOf(head, IN), inCount, tail);
    ports.addDegree(ports.vertexOf(tail), OUT, 1);
    ports.addDegree(ports.vertexOf(head), IN, 1);
    this.fronts.edgeChanged(tail, head);
    if (outCount === SHORT_LIST + 1) this.#reindexOthers(tail, OUT, edge, true);
    if (inCount === SHORT_LIST + 1) this.#reindexOthers(head, IN, edge, true);
    if (outCount > SHORT_LIST && inCount > SHORT_LIST)
      this.#index.insert(hashPair(tail, head), edge);
  }

  /** For a range of edges that were put into their lists directly, given each port's lengths. */
  indexLoaded(start: number, stop: number, outLengths: Int32Array, inLengths: Int32Array): void {
    for (let edge = start; edge < stop; edge++) {
      const tail = this.#edges.tailOf(edge);
      const head = this.#edges.headOf(edge);
      if (outLengths[tail] > SHORT_LIST && inLengths[head] > SHORT_LIST) {
        this.#index.insert(hashPair(tail, head), edge);
      }
    }
  }

  unlink(edge: number, tail: number, head: number): void {
    const ports = this.#ports;
    const outCount = this.#lists.remove(listOf(tail, OUT), edge);
    const inCount = this.#lists.remove(listOf(head, IN), edge);
    ports.addDegree(ports.vertexOf(tail), OUT, -1);
    ports.addDegree(ports.vertexOf(head), IN, -1);
    this.fronts.edgeChanged(tail, head);
    this.fronts.degreeFell(ports.vertexOf(tail), OUT);
    this.fronts.degreeFell(ports.vertexOf(head), IN);
    if (outCount === SHORT_LIST) this.#reindexOthers(tail, OUT, edge, false);
    if (inCount === SHORT_LIST) this.#reindexOthers(head, IN, edge, false);
    if (outCount >= SHORT_LIST && inCount >= SHORT_LIST) {
      this.#index.remove(hashPair(tail, head), edge);
    }
  }

  /** Must follow every change to a linked edge's ceiling. */
  rerank(edge: number): void {
    const tail = this.#edges.tailOf(edge);
    const head = this.#edges.headOf(edge);
    this.#lists.rerank(listOf(tail, OUT), edge);
    this.#lists.rerank(listOf(head, IN), edge);
    this.fronts.edgeChanged(tail, head);
  }

  #isKnownAbsent(tail: number, head: number): boolean {
    const fromTail = this.#ports.absencesOf(listOf(tail, OUT)) & groupOf(head);
    return (fromTail | (this.#ports.absencesOf(listOf(head, IN)) & groupOf(tail))) !== 0;
  }

  #notePresent(list: number, count: number, far: number): void {
    const before = count === 1 ? -1 : this.#ports.absencesOf(list);
    this.#ports.setAbsences(list, before & ~groupOf(far));
  }

  #search(port: number, side: Side, count: number, far: number): number {
    const items = this.#lists.blocks.itemsOf(listOf(port, side));
    const offset = this.#ports.offsetOf(listOf(port, side));
    let groups = 0;
    for (let position = offset; position < offset + count; position++) {
      const other = this.#edges.farOf(items[position], side);
      if (other === far) return items[position];
      groups |= groupOf(other);
    }
    this.#ports.setAbsences(listOf(port, side), ~groups);
    return NONE;
  }

  #lookUp(tail: number, head: number): number {
    const hash = hashPair(tail, head);
    for (let edge = this.#index.first(hash); edge !== NONE; edge = this.#index.next(hash)) {
      if (this.#edges.tailOf(edge) === tail && this.#edges.headOf(edge) === head) return edge;
    }
    return NONE;
  }

  /** For a list that has just become long, or short again, because of `cause`. */
  #reindexOthers(port: number, side: Side, cause: number, isLong: boolean): void {
    const edges = this.#edges;
    const list = listOf(port, side);
    for (let position = this.#ports.countOf(list) - 1; position >= 0; position--) {
      const edge = this.#lists.edgeAt(list, position);
      const farList = listOf(edges.farOf(edge, side), side === OUT ? IN : OUT);
      if (edge === cause || this.#ports.countOf(farList) <= SHORT_LIST) continue;
      const hash = hashPair(edges.tailOf(edge), edges.headOf(edge));
      if (isLong) this.#index.insert(hash, edge);
      else this.#index.remove(hash, edge);
    }
  }
}
