// Brings into the cache what the next rows of a bulk write will touch.
//
// Writing one edge is too much work for the processor to see past, so it would wait for each of the
// edge's several misses in turn. These loops have many under way at once, as long as each stays a
// few instructions long. They change nothing.
import type { WriteEdges } from "./commands.js";
import type { GraphState } from "./graph-state.js";
import { IN, OUT, listOf } from "./port-table.js";
import { NONE } from "./rows.js";

/** Enough to overlap many waits, and few enough that the first is still cached when it is used. */
export const ROWS_PER_RUN = 64;
const ENDS_PER_RUN = 2 * ROWS_PER_RUN;

export class ReadAhead {
  /** For each of the command's keys, its vertex, or NONE if that is for the writer to find or make. */
  readonly vertices: Int32Array;
  /** What is read only to cache it goes here, or the compiler would drop the reads. */
  sink = 0;
  readonly #graph: GraphState;
  readonly #command: WriteEdges;
  readonly #lists: number[] = [];
  readonly #places: number[] = [];
  readonly #pages: Int32Array[] = [];
  /** The keys before this have been looked up. They usually come in the order of their first use. */
  #nextKey = 0;

  constructor(graph: GraphState, command: WriteEdges) {
    this.#graph = graph;
    this.#command = command;
    this.vertices = new Int32Array(command.keys.length);
  }

  prepare(start: number, end: number): void {
    this.#findVertices(start, end);
    const { tails, heads } = this.#command;
    let count = 0;
    for (let row = start; row < end; row++) {
      const tail = this.vertices[tails[row]];
      const head = this.vertices[heads[row]];
      if (tail !== NONE) this.#lists[count++] = listOf(tail, OUT);
      if (head !== NONE) this.#lists[count++] = listOf(head, IN);
    }
    this.#readListEnds(count);
  }

  #findVertices(start: number, end: number): void {
    const { vertices, timeMs } = this.#graph;
    const { keys, tails, heads } = this.#command;
    let lastKey = 0;
    for (let row = start; row < end; row++) lastKey = Math.max(lastKey, tails[row], heads[row]);
    while (this.#nextKey <= lastKey) {
      const stop = Math.min(lastKey + 1, this.#nextKey + ENDS_PER_RUN);
      vertices.findEachLive(keys, this.#nextKey, stop, timeMs, this.vertices);
      this.#nextKey = stop;
    }
  }

  #readListEnds(count: number): void {
    const { ports } = this.#graph;
    const { blocks } = this.#graph.lists;
    const lists = this.#lists;
    const places = this.#places;
    const pages = this.#pages;
    for (let at = 0; at < count; at++) places[at] = ports.countOf(lists[at]) - 1;
    for (let at = 0; at < count; at++) {
      pages[at] = blocks.itemsOf(lists[at]);
      places[at] += ports.offsetOf(lists[at]);
    }
    let sink = 0;
    for (let at = 0; at < count; at++) if (places[at] >= 0) sink ^= pages[at][places[at]];
    this.sink = sink;
  }
}
