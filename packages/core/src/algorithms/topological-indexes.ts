import type { IndexedGraph } from "../graph/indexed-graph.js";

/** Kahn's order for a directed graph. It leaves out whatever is on or after a cycle. O(V + E). */
export function topologicalIndexes(graph: IndexedGraph): Int32Array {
  const { offsets, targets } = graph.outgoing;
  const waiting = inDegrees(graph);
  const order = new Int32Array(graph.vertexCount);
  let count = 0;
  for (let vertex = 0; vertex < graph.vertexCount; vertex++) {
    if (waiting[vertex] === 0) order[count++] = vertex;
  }
  for (let position = 0; position < count; position++) {
    const vertex = order[position];
    for (let arc = offsets[vertex], end = offsets[vertex + 1]; arc < end; arc++) {
      if (--waiting[targets[arc]] === 0) order[count++] = targets[arc];
    }
  }
  return order.subarray(0, count);
}

export function inDegrees({ vertexCount, edgeCount, heads }: IndexedGraph): Int32Array {
  const degrees = new Int32Array(vertexCount);
  for (let edge = 0; edge < edgeCount; edge++) degrees[heads[edge]]++;
  return degrees;
}
