import { DirectedGraph } from "graphology";
import type { WeightedEdge } from "../harness/edge-list.js";

/** Illuminate on graphology: one pass over a vertex's edges, keeping the best k in order. */
export function graphologyWalk(
  edges: WeightedEdge[],
  step: number,
  k: number,
): (seed: string) => WeightedEdge[] {
  const graph = new DirectedGraph<object, { weight: number }>();
  for (const { tail, head, weight } of edges) graph.mergeEdge(tail, head, { weight });

  const bestOf = (tail: string): WeightedEdge[] => {
    const best: WeightedEdge[] = [];
    graph.forEachOutEdge(tail, (_key, { weight }, _tail, head) => {
      let place = best.length;
      for (; place > 0; place--) {
        const other = best[place - 1];
        if (weight < other.weight || (weight === other.weight && head > other.head)) break;
        if (place < k) best[place] = other;
      }
      if (place < k) best[place] = { tail, head, weight };
    });
    return best;
  };

  return (seed) => {
    const found: WeightedEdge[] = [];
    const depths = new Map([[seed, 0]]);
    for (const [key, depth] of depths) {
      if (depth === step) break;
      for (const edge of bestOf(key)) {
        found.push(edge);
        if (!depths.has(edge.head)) depths.set(edge.head, depth + 1);
      }
    }
    return found;
  };
}
