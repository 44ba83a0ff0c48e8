import { indexesWhere, NONE, type IndexedGraph } from "../graph/indexed-graph.js";
import type { ReadonlyGraph } from "../graph/readonly-graph.js";
import { viewOf, type EdgeTypeOption } from "./inputs.js";

export const LEFT = 0;
const RIGHT = 1;

export interface Bipartition<K = string> {
  readonly left: K[];
  readonly right: K[];
}

/**
 * Two sides with every edge between them, or undefined if there are none. A vertex with a `side` is
 * on it; a piece of the graph with no such vertex has its first on the left. O(V + E).
 */
export function bipartition<K, V, E>(
  graph: ReadonlyGraph<K, V, E>,
  options: EdgeTypeOption = {},
): Bipartition<K> | undefined {
  const view = viewOf(graph, options, ["edgeType"]);
  const pins = Int8Array.from(graph.vertices(), ({ side }) =>
    side === undefined ? NONE : side === "left" ? LEFT : RIGHT,
  );
  const { sides, oddEdge } = splitInTwo(view.indexed, pins);
  if (oddEdge !== NONE) return undefined;
  const on = (side: number): K[] => view.keys(indexesWhere(sides.length, (v) => sides[v] === side));
  return { left: on(LEFT), right: on(RIGHT) };
}

/** Whether the graph has no cycle of odd length, ignoring direction. O(V + E). */
export function isBipartite<K, V, E>(graph: ReadonlyGraph<K, V, E>): boolean {
  return splitInTwo(viewOf(graph).indexed).oddEdge === NONE;
}

export interface Split {
  readonly sides: Int8Array;
  /** All vertices, each after the one that it was reached from. */
  readonly order: number[];
  /** An edge with both ends on one side, or -1 if the split is sound. */
  readonly oddEdge: number;
}

/** Gives alternate sides to the levels of a breadth-first search, starting from any pinned ones. */
export function splitInTwo(graph: IndexedGraph, pins?: Int8Array): Split {
  const { offsets, targets, edges } = graph.incident;
  const sides = pins ?? new Int8Array(graph.vertexCount).fill(NONE);
  const order = indexesWhere(graph.vertexCount, (vertex) => sides[vertex] !== NONE);
  let oddEdge = NONE;
  for (let position = 0, start = 0; position < graph.vertexCount; position++) {
    if (position === order.length) {
      while (sides[start] !== NONE) start++;
      sides[start] = LEFT;
      order.push(start);
    }
    const vertex = order[position];
    for (let arc = offsets[vertex]; arc < offsets[vertex + 1]; arc++) {
      const next = targets[arc];
      if (sides[next] === sides[vertex] && oddEdge === NONE) oddEdge = edges[arc];
      if (sides[next] !== NONE) continue;
      sides[next] = sides[vertex] ^ 1;
      order.push(next);
    }
  }
  return { sides, order, oddEdge };
}
