// Bellman-Ford with a queue and Tarjan's subtree disassembly. The tree of best paths is threaded in
// preorder. When a vertex improves, everything below it is out of date, and is cut loose so that it is
// not scanned in vain; finding the improving vertex down there is finding a negative cycle.

import type { IndexPath } from "../graph/graph-view.js";
import type { IndexedGraph } from "../graph/indexed-graph.js";
import { emptyPathTree, type PathTree } from "./dijkstra.js";
import { tracePath } from "./path-tracing.js";

const LOOSE = 0;

/** Shortest paths from the nearest of `sources`, or a negative cycle that they reach. O(V · E). */
export function bellmanFord(
  graph: IndexedGraph,
  sources: number[],
  costs: ArrayLike<number>,
): PathTree | { cycle: IndexPath } {
  const { offsets, targets, edges } = graph.outgoing;
  const paths = emptyPathTree(graph.vertexCount);
  const { distances, parentEdges } = paths;
  const tree = new ThreadedTree(graph.vertexCount);
  const queued = new Uint8Array(graph.vertexCount);
  for (const source of sources) {
    distances[source] = 0;
    tree.attach(source, graph.vertexCount);
  }
  for (let round = sources, later: number[] = []; round.length > 0; round = later, later = []) {
    for (const vertex of round) {
      queued[vertex] = 0;
      if (tree.depths[vertex] === LOOSE) continue;
      for (let arc = offsets[vertex]; arc < offsets[vertex + 1]; arc++) {
        const next = targets[arc];
        const distance = distances[vertex] + costs[edges[arc]];
        // Rounding can swallow an improvement on its way down, so a loose vertex accepts a tie.
        const rejoins = distance === distances[next] && tree.depths[next] === LOOSE;
        if (distance === Infinity || !(distance < distances[next] || rejoins)) continue;
        if (tree.cutLoose(next, vertex)) {
          const cycle = tracePath(graph, parentEdges, vertex, next);
          cycle.edges.push(edges[arc]);
          return { cycle };
        }
        distances[next] = distance;
        parentEdges[next] = edges[arc];
        tree.attach(next, vertex);
        if (queued[next] === 0) later.push(next);
        queued[next] = 1;
      }
    }
  }
  return paths;
}

/** A tree as a ring in preorder, through one extra node at depth 0 that is above the sources. */
class ThreadedTree {
  readonly depths: Int32Array;
  readonly #next: Int32Array;
  readonly #previous: Int32Array;

  constructor(vertexCount: number) {
    this.depths = new Int32Array(vertexCount + 1);
    this.#next = new Int32Array(vertexCount + 1);
    this.#previous = new Int32Array(vertexCount + 1);
    this.#link(vertexCount, vertexCount);
  }

  attach(vertex: number, parent: number): void {
    this.depths[vertex] = this.depths[parent] + 1;
    this.#link(vertex, this.#next[parent]);
    this.#link(parent, vertex);
  }

  /** Takes `top` and all below it out of the tree, and tells whether `sought` was among them. */
  cutLoose(top: number, sought: number): boolean {
    const depth = this.depths[top];
    if (depth === LOOSE) return false;
    let vertex = top;
    do {
      if (vertex === sought) return true;
      this.depths[vertex] = LOOSE;
      vertex = this.#next[vertex];
    } while (this.depths[vertex] > depth);
    this.#link(this.#previous[top], vertex);
    return false;
  }

  #link(before: number, after: number): void {
    this.#next[before] = after;
    this.#previous[after] = before;
  }
}
