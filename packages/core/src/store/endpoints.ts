// The vertices of a bulk write of edges. Each is found or made once, just before the first run that
// needs it, and is given at once the latest deadline that any of its rows has.
import { endpoint, extend } from "./apply-edge-commands.js";
import type { WriteEdges } from "./commands.js";
import type { GraphState } from "./graph-state.js";
import { MAX_FOUND } from "./key-index.js";
import { NONE } from "./rows.js";

/** Most writes use these, which are in the cache as fresh memory is not. They never overlap. */
const SPARE_KEYS = 20_000;
const spareVertices = new Int32Array(SPARE_KEYS);
const spareDeadlines = new Float64Array(SPARE_KEYS);
const missing = new Int32Array(MAX_FOUND);

export class Endpoints {
  /** For each of the command's keys, once `prepare` has reached it. */
  readonly vertices: Int32Array;
  readonly #deadlines: Float64Array;
  readonly #graph: GraphState;
  readonly #command: WriteEdges;
  /** The keys before this are done. They usually come in the order of their first use. */
  #nextKey = 0;

  constructor(graph: GraphState, command: WriteEdges) {
    this.#graph = graph;
    this.#command = command;
    const count = command.keys.length;
    const isSmall = count <= SPARE_KEYS;
    this.vertices = isSmall ? spareVertices : new Int32Array(count);
    this.#deadlines = isSmall ? spareDeadlines.fill(0, 0, count) : new Float64Array(count);
    if (command.deadlines.length === 1) shareDeadline(command, this.#deadlines);
    else raiseDeadlines(command, this.#deadlines);
  }

  /** Readies the vertices of the rows from `start` up to `end`. */
  prepare(start: number, end: number): void {
    const { vertices, timeMs } = this.#graph;
    const keyCount = lastKeyOf(this.#command, start, end) + 1;
    while (this.#nextKey < keyCount) {
      const stop = Math.min(keyCount, this.#nextKey + MAX_FOUND);
      vertices.findEachLive(this.#command.keys, this.#nextKey, stop, timeMs, this.vertices);
      this.#implyMissing(this.#extendEach(this.#nextKey, stop));
      this.#nextKey = stop;
    }
  }

  /** Leaves in `missing` the keys that are needed and have no live vertex, and counts them. */
  #extendEach(start: number, end: number): number {
    const { vertices } = this;
    const graph = this.#graph;
    const deadlines = this.#deadlines;
    let missingCount = 0;
    for (let at = start; at < end; at++) {
      if (deadlines[at] <= graph.timeMs) continue;
      if (vertices[at] === NONE) missing[missingCount++] = at;
      else extend(graph, vertices[at], deadlines[at]);
    }
    return missingCount;
  }

  #implyMissing(count: number): void {
    const { keys } = this.#command;
    for (let index = 0; index < count; index++) {
      const at = missing[index];
      this.vertices[at] = endpoint(this.#graph, keys.at(at)!, NONE, this.#deadlines[at]);
    }
  }
}

function shareDeadline({ tails, heads, deadlines }: WriteEdges, ofKeys: Float64Array): void {
  const deadline = deadlines[0];
  for (let row = 0; row < tails.length; row++) ofKeys[tails[row]] = ofKeys[heads[row]] = deadline;
}

function raiseDeadlines({ tails, heads, deadlines }: WriteEdges, ofKeys: Float64Array): void {
  for (let row = 0; row < tails.length; row++) {
    const deadline = deadlines[row];
    ofKeys[tails[row]] = Math.max(ofKeys[tails[row]], deadline);
    ofKeys[heads[row]] = Math.max(ofKeys[heads[row]], deadline);
  }
}

function lastKeyOf({ tails, heads }: WriteEdges, start: number, end: number): number {
  let last = 0;
  for (let row = start; row < end; row++) last = Math.max(last, tails[row], heads[row]);
  return last;
}
