import { IndexHeap } from "../collections/index-heap.js";
import type { IndexPath } from "../graph/graph-view.js";
import { NONE, type Adjacency, type IndexedGraph } from "../graph/indexed-graph.js";
import { emptyPathTree, type PathTree } from "./dijkstra.js";
import { tracePath } from "./path-tracing.js";

// A search mostly touches few vertices, so its memory is kept with the graph and wiped where used.
const workspaces = new WeakMap<IndexedGraph, [Frontier, Frontier]>();

/** One shortest path, by Dijkstra's search from both ends. No cost may be negative. O(E log V). */
export function twoWayDijkstra(
  graph: IndexedGraph,
  source: number,
  target: number,
  costs: ArrayLike<number>,
): IndexPath | undefined {
  if (!workspaces.has(graph)) {
    workspaces.set(graph, [new Frontier(graph.outgoing), new Frontier(graph.incoming)]);
  }
  const [forward, backward] = workspaces.get(graph)!;
  const best = { distance: source === target ? 0 : Infinity, vertex: source };
  forward.restart(source);
  backward.restart(target);
  while (forward.heap.leastPriority + backward.heap.leastPriority < best.distance) {
    if (forward.heap.size <= backward.heap.size) forward.settleNext(costs, backward, best);
    else backward.settleNext(costs, forward, best);
  }
  if (best.distance === Infinity) return undefined;
  const first = tracePath(graph, forward.tree.parentEdges, best.vertex);
  const second = tracePath(graph, backward.tree.parentEdges, best.vertex);
  return {
    vertices: first.vertices.concat(second.vertices.reverse().slice(1)),
    edges: first.edges.concat(second.edges.reverse()),
  };
}

class Frontier {
  readonly tree: PathTree;
  readonly heap: IndexHeap;
  readonly #adjacency: Adjacency;
  #touched: number[] = [];

  constructor(adjacency: Adjacency) {
    this.#adjacency = adjacency;
    this.tree = emptyPathTree(adjacency.offsets.length - 1);
    this.heap = new IndexHeap(adjacency.offsets.length - 1);
  }

  restart(start: number): void {
    for (const vertex of this.#touched) this.tree.distances[vertex] = Infinity;
    this.#touched = [start];
    this.tree.distances[start] = 0;
    this.tree.parentEdges[start] = NONE;
    this.heap.clear();
    this.heap.set(start, 0);
  }

  settleNext(
    costs: ArrayLike<number>,
    other: Frontier,
    best: { distance: number; vertex: number },
  ): void {
    const { offsets, targets, edges } = this.#adjacency;
    const { distances, parentEdges } = this.tree;
    const vertex = this.heap.pop();
    for (let arc = offsets[vertex], end = offsets[vertex + 1]; arc < end; arc++) {
      const next = targets[arc];
      const distance = distances[vertex] + costs[edges[arc]];
      if (distance >= distances[next]) continue;
      if (distances[next] === Infinity) this.#touched.push(next);
      distances[next] = distance;
      parentEdges[next] = edges[arc];
      this.heap.set(next, distance);
      const whole = distance + other.tree.distances[next];
      if (whole < best.distance) {
        best.distance = whole;
        best.vertex = next;
      }
    }
  }
}
