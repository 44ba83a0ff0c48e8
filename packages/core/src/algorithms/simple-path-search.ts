import type { IndexPath } from "../graph/graph-view.js";
import { NONE, type IndexedGraph } from "../graph/indexed-graph.js";

const FREE = 0;
const ON_PATH = 1;
const BLOCKED = 2;
const UNLISTED = -2;

/**
 * Lists the paths between two vertices that repeat no vertex, by backtracking with Johnson's blocking:
 * a dead end stays blocked until a vertex that it waits on is freed. Without a limit on length, that
 * leaves O(V + E) between one path and the next.
 */
export class SimplePathSearch {
  /** How many arcs all searches so far have looked at. */
  steps = 0;
  readonly #graph: IndexedGraph;
  readonly #states: Uint8Array;
  /** By vertex, a linked list of the arcs into it whose tails wait for it to be freed. */
  readonly #firstWaiting: Int32Array;
  readonly #nextWaiting: Int32Array;
  /** The vertices that this search has ever blocked, as flags and as a list. */
  readonly #wasBlocked: Uint8Array;
  #deadEnds: number[] = [];

  constructor(graph: IndexedGraph) {
    this.#graph = graph;
    this.#states = new Uint8Array(graph.vertexCount);
    this.#wasBlocked = new Uint8Array(graph.vertexCount);
    this.#firstWaiting = new Int32Array(graph.vertexCount).fill(NONE);
    this.#nextWaiting = new Int32Array(graph.outgoing.edges.length).fill(UNLISTED);
  }

  /**
   * Uses only edges from `firstEdge` up, and needs `source` and `target` to differ. Each path is valid
   * until the next is asked for. Run one search to its end before starting another.
   */
  *paths(source: number, target: number, maxEdges: number, firstEdge = 0): Generator<IndexPath> {
    if (maxEdges < 1) return;
    const { offsets, targets, edges } = this.#graph.outgoing;
    const path = { vertices: [source], edges: [] as number[] };
    const nextArcs = [offsets[source]];
    // The vertices on the path up to this depth have led to the target, or were cut short by length.
    let fruitfulDepth = -1;
    this.#states[source] = ON_PATH;
    for (let depth = 0; depth >= 0; this.steps++) {
      const vertex = path.vertices[depth];
      const arc = nextArcs[depth]++;
      if (arc === offsets[vertex + 1]) {
        if (fruitfulDepth === depth) this.#free(vertex);
        else this.#block(vertex);
        fruitfulDepth = Math.min(fruitfulDepth, --depth);
        path.vertices.pop();
        path.edges.pop();
        continue;
      }
      const next = targets[arc];
      if (edges[arc] < firstEdge || this.#states[next] !== FREE) continue;
      if (next === target || depth + 1 === maxEdges) fruitfulDepth = depth;
      if (next !== target && depth + 1 === maxEdges) continue;
      path.vertices.push(next);
      path.edges.push(edges[arc]);
      if (next === target) {
        yield path;
        path.vertices.pop();
        path.edges.pop();
      } else {
        this.#states[next] = ON_PATH;
        nextArcs[++depth] = offsets[next];
      }
    }
    for (const vertex of this.#deadEnds) {
      this.#states[vertex] = FREE;
      this.#wasBlocked[vertex] = 0;
    }
    this.#deadEnds = [];
  }

  /** A listing that outlives its block is harmless: at worst it frees a vertex early. */
  #block(vertex: number): void {
    const { offsets, targets } = this.#graph.outgoing;
    this.#states[vertex] = BLOCKED;
    if (this.#wasBlocked[vertex] === 0) this.#deadEnds.push(vertex);
    this.#wasBlocked[vertex] = 1;
    for (let arc = offsets[vertex]; arc < offsets[vertex + 1]; arc++) {
      if (this.#nextWaiting[arc] !== UNLISTED) continue;
      this.#nextWaiting[arc] = this.#firstWaiting[targets[arc]];
      this.#firstWaiting[targets[arc]] = arc;
    }
  }

  #free(vertex: number): void {
    this.#states[vertex] = FREE;
    if (this.#firstWaiting[vertex] === NONE) return;
    const { edges } = this.#graph.outgoing;
    const freed = [vertex];
    for (const awaited of freed) {
      for (let arc; (arc = this.#firstWaiting[awaited]) !== NONE;) {
        this.#firstWaiting[awaited] = this.#nextWaiting[arc];
        this.#nextWaiting[arc] = UNLISTED;
        const waiter = this.#graph.opposite(edges[arc], awaited);
        if (this.#states[waiter] !== BLOCKED) continue;
        this.#states[waiter] = FREE;
        freed.push(waiter);
      }
    }
  }
}
