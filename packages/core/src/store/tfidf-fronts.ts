// The front of a list by TF-IDF, for lists that are asked for it again and again.
//
// A list is ranked by weight, which says little about TF-IDF, so finding its best k can mean reading
// most of it. The k are therefore kept, for as long as no other edge can have overtaken them.
//
// An edge's score rises only if the edge is written, or if the degree at its far end falls. So:
// - Any change to a list drops its front.
// - Each far vertex has a floor: the least degree at which its edges still lose to every front that
//   has passed them over. A degree that falls below it drops the fronts of that vertex's neighbours.
// Whether the k themselves are still as they were is for the reader to check.
import type { EdgeLists } from "./edge-lists.js";
import type { EdgeTable } from "./edge-table.js";
import { IN, OUT, type PortTable, type Side, listOf } from "./port-table.js";
import { NONE, PAGE_BITS, PAGE_ROWS } from "./rows.js";

/** About 25 MB at k = 10. At the limit all are dropped, and the busy ones soon return. */
const MAX_FRONTS = 100_000;
/** Past this degree it is quicker to drop every front than to visit the neighbours. */
const MAX_NEIGHBOURS_VISITED = 1024;

/** For each of the best edges in turn, its row and its far end's degree. */
export type Front = readonly number[];

export class TfidfFronts {
  readonly #ports: PortTable;
  readonly #edges: EdgeTable;
  readonly #lists: EdgeLists;
  readonly #fronts = new Map<number, Front>();
  /** Two for each vertex, one for each side. A page is made when it is first needed. */
  readonly #floors: (Int32Array | undefined)[] = [];

  constructor(ports: PortTable, edges: EdgeTable, lists: EdgeLists) {
    this.#ports = ports;
    this.#edges = edges;
    this.#lists = lists;
  }

  get(list: number): Front | undefined {
    return this.#fronts.get(list);
  }

  /** The floors that it relies on must have been raised. */
  set(list: number, front: Front): void {
    if (this.#fronts.size === MAX_FRONTS) this.#fronts.clear();
    this.#fronts.set(list, front);
  }

  raiseFloor(vertex: number, side: Side, degree: number): void {
    while (this.#floors.length <= vertex >>> PAGE_BITS) this.#floors.push(undefined);
    const page = (this.#floors[vertex >>> PAGE_BITS] ??= new Int32Array(2 * PAGE_ROWS));
    const cell = listOf(vertex & (PAGE_ROWS - 1), side);
    if (degree > page[cell]) page[cell] = degree;
  }

  /** Must follow every change to the edge between these ports. */
  edgeChanged(tail: number, head: number): void {
    if (this.#fronts.size === 0) return;
    this.#fronts.delete(listOf(tail, OUT));
    this.#fronts.delete(listOf(head, IN));
  }

  /** Must follow every fall in a vertex's degree. */
  degreeFell(vertex: number, side: Side): void {
    if (this.#fronts.size === 0) return;
    const ports = this.#ports;
    const page = this.#floors.at(vertex >>> PAGE_BITS);
    const cell = listOf(vertex & (PAGE_ROWS - 1), side);
    const degree = ports.degreeOf(vertex, side);
    if (page === undefined || degree >= page[cell]) return;
    page[cell] = 0;
    if (degree > MAX_NEIGHBOURS_VISITED) return this.#fronts.clear();
    const farSide = side === OUT ? IN : OUT;
    for (let port = vertex; port !== NONE; port = ports.nextPort(port)) {
      const list = listOf(port, side);
      for (let position = ports.countOf(list) - 1; position >= 0; position--) {
        this.#fronts.delete(
          listOf(this.#edges.farOf(this.#lists.edgeAt(list, position), side), farSide),
        );
      }
    }
  }
}
