import { indexesWhere, NONE, type IndexedGraph } from "../../graph/indexed-graph.js";

/**
 * A first matching, as each vertex's mate or -1, by Karp and Sipser's rule: a vertex with one choice
 * left takes it. That is exact on forests, and leaves few vertices over elsewhere. O(V + E).
 */
export function greedyMates(graph: IndexedGraph): Int32Array {
  const { offsets, targets } = graph.incident;
  const mates = new Int32Array(graph.vertexCount).fill(NONE);
  const choices = mates.map((_, vertex) => offsets[vertex + 1] - offsets[vertex]);
  const urgent = indexesWhere(graph.vertexCount, (vertex) => choices[vertex] === 1);
  const take = (vertex: number, mate: number): void => {
    mates[vertex] = mate;
    for (let arc = offsets[vertex]; arc < offsets[vertex + 1]; arc++) {
      if (--choices[targets[arc]] === 1) urgent.push(targets[arc]);
    }
  };
  for (let next = 0; next < graph.vertexCount;) {
    const vertex = urgent.pop() ?? next++;
    for (let arc = offsets[vertex]; arc < offsets[vertex + 1] && mates[vertex] === NONE; arc++) {
      const other = targets[arc];
      if (other === vertex || mates[other] !== NONE) continue;
      take(vertex, other);
      take(other, vertex);
    }
  }
  return mates;
}
