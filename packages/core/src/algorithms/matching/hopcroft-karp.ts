import { NONE, type Adjacency, type IndexedGraph } from "../../graph/indexed-graph.js";
import { greedyMates } from "./greedy-mates.js";

/** A largest matching of a bipartite graph, as each vertex's mate or -1. O(E √V). */
export function hopcroftKarp(graph: IndexedGraph, left: number[]): Int32Array {
  const adjacency = graph.incident;
  const mates = greedyMates(graph);
  const levels = new Int32Array(graph.vertexCount);
  for (;;) {
    const free = left.filter((vertex) => mates[vertex] === NONE);
    if (!findLevels(adjacency, mates, free, levels)) return mates;
    const nextArcs = adjacency.offsets.slice();
    for (const root of free) augmentFrom(adjacency, mates, root, levels, nextArcs);
  }
}

/** Numbers left vertices by alternating distance from a free one. False if no path augments. */
function findLevels(
  { offsets, targets }: Adjacency,
  mates: Int32Array,
  free: number[],
  levels: Int32Array,
): boolean {
  levels.fill(NONE);
  for (const vertex of free) levels[vertex] = 0;
  const queue = [...free];
  for (const vertex of queue) {
    for (let arc = offsets[vertex]; arc < offsets[vertex + 1]; arc++) {
      const next = mates[targets[arc]];
      if (next === NONE) return true;
      if (levels[next] !== NONE) continue;
      levels[next] = levels[vertex] + 1;
      queue.push(next);
    }
  }
  return false;
}

function augmentFrom(
  { offsets, targets }: Adjacency,
  mates: Int32Array,
  root: number,
  levels: Int32Array,
  nextArcs: Int32Array,
): void {
  const path = [root];
  while (path.length > 0) {
    const vertex = path[path.length - 1];
    if (nextArcs[vertex] === offsets[vertex + 1]) {
      path.pop();
      continue;
    }
    const next = mates[targets[nextArcs[vertex]++]];
    if (next === NONE) break;
    if (levels[next] === levels[vertex] + 1) path.push(next);
  }
  for (const vertex of path) {
    const mate = targets[nextArcs[vertex] - 1];
    mates[vertex] = mate;
    mates[mate] = vertex;
    levels[vertex] = NONE;
  }
}
