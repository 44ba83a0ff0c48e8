import type { IndexPath } from "../graph/graph-view.js";
import { NONE, type IndexedGraph } from "../graph/indexed-graph.js";

const UNSEEN = 0;
const FINISHED = -1;

/**
 * The first cycle that a depth-first search closes. Until then, it tells `finish` of each vertex whose
 * search is over, which in a directed graph is a topological order backwards. O(V + E).
 */
export function firstCycle(
  graph: IndexedGraph,
  finish?: (vertex: number) => void,
): IndexPath | undefined {
  const { offsets, targets, edges } = graph.outgoing;
  const nextArcs = offsets.slice();
  /** For a vertex on the current path, its position plus one. */
  const states = new Int32Array(graph.vertexCount);
  for (let start = 0; start < graph.vertexCount; start++) {
    if (states[start] !== UNSEEN) continue;
    const path = [start];
    const entries = [NONE];
    states[start] = 1;
    while (path.length > 0) {
      const vertex = path[path.length - 1];
      const arc = nextArcs[vertex]++;
      if (arc === offsets[vertex + 1]) {
        states[vertex] = FINISHED;
        finish?.(vertex);
        path.pop();
        entries.pop();
        continue;
      }
      const state = states[targets[arc]];
      if (state === FINISHED || edges[arc] === entries[entries.length - 1]) continue;
      entries.push(edges[arc]);
      if (state !== UNSEEN) return { vertices: path.slice(state - 1), edges: entries.slice(state) };
      states[targets[arc]] = path.push(targets[arc]);
    }
  }
  return undefined;
}
