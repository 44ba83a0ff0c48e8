// Joins edges to their two lists, and finds the edge between two ports.
//
// A look-up reads the shorter of the tail's out-list and the head's in-list, or asks the index if
// both are long. Most look-ups for an edge that is not there do neither: each port has a signature
// of two bits in 32, and each list has at least the bits of the ports that it leads to. Having too
// many is safe, so removals leave them alone and a failed search renews them.
import { EdgeIndex, oneIfLong, SHORT_LIST } from "./edge-index.js";
import type { EdgeLists } from "./edge-lists.js";
import { type EdgeRun, MAX_RUN } from "./edge-run.js";
import type { EdgeTable } from "./edge-table.js";
import { keepReads } from "./keep-reads.js";
import { IN, OUT, type PortTable, type Side, listOf } from "./port-table.js";
import { NONE } from "./rows.js";
import { TfidfFronts } from "./tfidf-fronts.js";

const outLengths = new Int32Array(MAX_RUN);
const inLengths = new Int32Array(MAX_RUN);
const someLists = new Int32Array(2 * MAX_RUN);
const someEdges = new Int32Array(SHORT_LIST * MAX_RUN);

function signatureOf(port: number): number {
  const hash = Math.imul(port, 0x9e3779b1);
  return (1 << (hash >>> 27)) | (1 << ((hash >>> 22) & 31));
}

export class Adjacency {
  readonly fronts: TfidfFronts;
  readonly index: EdgeIndex;
  readonly #ports: PortTable;
  readonly #edges: EdgeTable;
  readonly #lists: EdgeLists;

  constructor(ports: PortTable, edges: EdgeTable, lists: EdgeLists) {
    this.#ports = ports;
    this.#edges = edges;
    this.#lists = lists;
    this.fronts = new TfidfFronts(ports, edges, lists);
    this.index = new EdgeIndex(ports, edges, lists);
  }

  find(tail: number, head: number): number {
    const ports = this.#ports;
    const lacking =
      (signatureOf(head) & ~ports.signaturesOf(listOf(tail, OUT))) |
      (signatureOf(tail) & ~ports.signaturesOf(listOf(head, IN)));
    if (lacking !== 0) return NONE;
    const shorter = this.#shorterList(tail, head);
    if (ports.countOf(shorter) > SHORT_LIST) return this.index.find(tail, head);
    return this.#search(shorter, shorter === listOf(tail, OUT) ? head : tail);
  }

  /** Brings into the cache what `find` will read for each of a run. */
  readAhead({ tails, heads, count }: EdgeRun): void {
    const ports = this.#ports;
    let bits = 0;
    let listCount = 0;
    for (let at = 0; at < count; at++) {
      const shorter = this.#shorterList(tails[at], heads[at]);
      if (ports.countOf(shorter) > SHORT_LIST) bits ^= this.index.peek(tails[at], heads[at]);
      else someLists[listCount++] = shorter;
    }
    const edgeCount = this.#lists.gather(someLists, listCount, SHORT_LIST, someEdges);
    for (let at = 0; at < edgeCount; at++) bits ^= this.#edges.tailOf(someEdges[at]);
    keepReads(bits);
  }

  /**
   * Announces a run of edges, and moves to `unsure` those that may exist already or came earlier in
   * it. Each is written to both runs and kept in one, as a branch would often be guessed wrong.
   */
  claimEach(run: EdgeRun, unsure: EdgeRun): void {
    const { rows, tails, heads } = run;
    let kept = 0;
    for (let at = 0; at < run.count; at++) {
      const tail = (unsure.tails[at - kept] = tails[at]);
      const head = (unsure.heads[at - kept] = heads[at]);
      rows[kept] = unsure.rows[at - kept] = rows[at];
      tails[kept] = tail;
      heads[kept] = head;
      const lacking = this.#claim(tail, head);
      kept += (lacking | -lacking) >>> 31;
    }
    unsure.count = run.count - kept;
    run.count = kept;
  }

  /** The edge must have its ports and weight already. */
  link(edge: number, tail: number, head: number): void {
    this.#claim(tail, head);
    const outCount = this.#lists.push(listOf(tail, OUT), edge);
    const inCount = this.#lists.push(listOf(head, IN), edge);
    this.fronts.edgeChanged(tail, head);
    if (outCount === SHORT_LIST + 1) this.index.listBecameLong(listOf(tail, OUT));
    if (inCount === SHORT_LIST + 1) this.index.listBecameLong(listOf(head, IN));
    if (outCount > SHORT_LIST && inCount > SHORT_LIST) this.index.add(edge);
  }

  /** `link` for a run of edges that have been claimed. */
  linkEach({ edges, tails, heads, count }: EdgeRun): void {
    this.#lists.pushEach(tails, OUT, edges, count, outLengths);
    this.#lists.pushEach(heads, IN, edges, count, inLengths);
    let edgeCount = 0;
    let listCount = 0;
    for (let at = 0; at < count; at++) {
      this.fronts.edgeChanged(tails[at], heads[at]);
      if (outLengths[at] === SHORT_LIST + 1) someLists[listCount++] = listOf(tails[at], OUT);
      if (inLengths[at] === SHORT_LIST + 1) someLists[listCount++] = listOf(heads[at], IN);
      someEdges[edgeCount] = edges[at];
      edgeCount += oneIfLong(outLengths[at]) & oneIfLong(inLengths[at]);
    }
    this.index.addEach(someEdges, edgeCount);
    for (let at = 0; at < listCount; at++) this.index.listBecameLong(someLists[at]);
  }

  unlink(edge: number, tail: number, head: number): void {
    const ports = this.#ports;
    const outCount = this.#lists.remove(listOf(tail, OUT), edge);
    const inCount = this.#lists.remove(listOf(head, IN), edge);
    if (outCount === 0) ports.setSignatures(listOf(tail, OUT), 0);
    if (inCount === 0) ports.setSignatures(listOf(head, IN), 0);
    this.fronts.edgeChanged(tail, head);
    this.fronts.degreeFell(ports.vertexOf(tail), OUT);
    this.fronts.degreeFell(ports.vertexOf(head), IN);
    if (outCount === SHORT_LIST) this.index.listBecameShort(listOf(tail, OUT));
    if (inCount === SHORT_LIST) this.index.listBecameShort(listOf(head, IN));
    if (outCount >= SHORT_LIST && inCount >= SHORT_LIST) this.index.remove(edge);
  }

  /** Must follow every change to a linked edge's ceiling. */
  rerank(edge: number): void {
    const tail = this.#edges.tailOf(edge);
    const head = this.#edges.headOf(edge);
    this.#lists.rerank(listOf(tail, OUT), edge);
    this.#lists.rerank(listOf(head, IN), edge);
    this.fronts.edgeChanged(tail, head);
  }

  /** Returns the bits that the two lists lacked. With any, there was no such edge. */
  #claim(tail: number, head: number): number {
    const ports = this.#ports;
    const fromTail = ports.addSignature(listOf(tail, OUT), signatureOf(head));
    return fromTail | ports.addSignature(listOf(head, IN), signatureOf(tail));
  }

  #shorterList(tail: number, head: number): number {
    const outList = listOf(tail, OUT);
    const inList = listOf(head, IN);
    return this.#ports.countOf(outList) <= this.#ports.countOf(inList) ? outList : inList;
  }

  #search(list: number, far: number): number {
    const items = this.#lists.blocks.itemsOf(list);
    const offset = this.#ports.offsetOf(list);
    const end = offset + this.#ports.countOf(list);
    let signatures = 0;
    for (let position = offset; position < end; position++) {
      const other = this.#edges.farOf(items[position], (list & 1) as Side);
      if (other === far) return items[position];
      signatures |= signatureOf(other);
    }
    this.#ports.setSignatures(list, signatures);
    return NONE;
  }
}
