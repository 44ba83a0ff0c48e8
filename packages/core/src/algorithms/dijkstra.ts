import { IndexHeap } from "../collections/index-heap.js";
import { NONE, type IndexedGraph } from "../graph/indexed-graph.js";

/** The cheapest way from one source to each vertex. */
export interface PathTree {
  /** The last edge of the path to each vertex; -1 for the source and the unreached. */
  readonly parentEdges: Int32Array;
  /** The cost of the path to each vertex; Infinity for the unreached. */
  readonly distances: Float64Array;
}

/**
 * Dijkstra's shortest paths. No cost may be negative, and an edge that costs Infinity is not crossed.
 * Equal distances settle by smaller vertex, and a tie keeps the parent that was found first.
 * Given a `target`, it stops there, and only the path to that vertex is final. O(E log V).
 */
export function dijkstra(
  graph: IndexedGraph,
  source: number,
  costs: ArrayLike<number>,
  target: number = NONE,
): PathTree {
  const { offsets, targets, edges } = graph.outgoing;
  const tree = emptyPathTree(graph.vertexCount);
  const { parentEdges, distances } = tree;
  const frontier = new IndexHeap(graph.vertexCount);
  distances[source] = 0;
  for (let vertex = source; vertex !== NONE && vertex !== target; vertex = frontier.pop()) {
    const here = distances[vertex];
    for (let arc = offsets[vertex], end = offsets[vertex + 1]; arc < end; arc++) {
      const next = targets[arc];
      // Costs lie in edge order, so reading one is a cache miss. A settled vertex needs none.
      if (distances[next] <= here) continue;
      const distance = here + costs[edges[arc]];
      if (distance < distances[next]) {
        distances[next] = distance;
        parentEdges[next] = edges[arc];
        frontier.set(next, distance);
      }
    }
  }
  return tree;
}

/** A tree in which nothing has been reached. */
export function emptyPathTree(vertexCount: number): PathTree {
  const memory = new ArrayBuffer(12 * vertexCount);
  return {
    distances: new Float64Array(memory, 0, vertexCount).fill(Infinity),
    parentEdges: new Int32Array(memory, 8 * vertexCount, vertexCount).fill(NONE),
  };
}
