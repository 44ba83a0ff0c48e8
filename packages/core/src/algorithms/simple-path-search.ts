import type { IndexPath } from "../graph/graph-view.js";
import type { IndexedGraph } from "../graph/indexed-graph.js";

const FREE = 0;
const ON_PATH = 1;
const BLOCKED = 2;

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
  readonly #waiting = new Map<number, Set<number>>();
  readonly #deadEnds = new Set<number>();

  constructor(graph: IndexedGraph) {
    this.#graph = graph;
    this.#states = new Uint8Array(graph.vertexCount);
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
    for (const vertex of this.#deadEnds) this.#states[vertex] = FREE;
    this.#deadEnds.clear();
    this.#waiting.clear();
  }

  #block(vertex: number): void {
    const { offsets, targets } = this.#graph.outgoing;
    this.#states[vertex] = BLOCKED;
    this.#deadEnds.add(vertex);
    for (let arc = offsets[vertex]; arc < offsets[vertex + 1]; arc++) {
      const waiters = this.#waiting.get(targets[arc]);
      if (waiters) waiters.add(vertex);
      else this.#waiting.set(targets[arc], new Set([vertex]));
    }
  }

  #free(vertex: number): void {
    this.#states[vertex] = FREE;
    if (!this.#waiting.has(vertex)) return;
    const freed = [vertex];
    for (const next of freed) {
      for (const waiter of this.#waiting.get(next) ?? []) {
        if (this.#states[waiter] !== BLOCKED) continue;
        this.#states[waiter] = FREE;
        freed.push(waiter);
      }
      this.#waiting.delete(next);
    }
  }
}
