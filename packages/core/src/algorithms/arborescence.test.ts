import fc from "fast-check";
import { expect, test } from "vitest";
import { IndexedGraph } from "../graph/indexed-graph.js";
import { minimumArborescence } from "./arborescence.js";
import { dijkstra } from "./dijkstra.js";
import { arbitraryColumns } from "./test-support/arbitrary-graphs.js";

function hangsFromRoot(parentEdges, tails, vertex) {
  for (let step = 0; step < parentEdges.length && vertex !== 0; step++) {
    vertex = tails[parentEdges[vertex]];
  }
  return vertex === 0;
}

test("costs as little as the best of all choices of parents", () => {
  const weight = fc.integer({ min: -5, max: 9 }).map((cost) => (cost === 9 ? Infinity : cost));
  fc.assert(
    fc.property(arbitraryColumns({ weight, maxEdges: 20 }), (columns) => {
      const { tails, heads, weights } = columns;
      const graph = new IndexedGraph({ ...columns, directed: true });
      const { distances } = dijkstra(graph, 0, weights.map(Math.abs));
      const reached = [...distances.keys()].filter((v) => v > 0 && distances[v] < Infinity);
      const cost = (parents) =>
        reached.every((vertex) => hangsFromRoot(parents, tails, vertex))
          ? reached.reduce((sum, vertex) => sum + weights[parents[vertex]], 0)
          : Infinity;
      let choices = [new Array(columns.vertexCount).fill(-1)];
      for (const vertex of reached) {
        const entering = [...heads.keys()].filter((edge) => heads[edge] === vertex);
        choices = choices.flatMap((parents) => entering.map((edge) => parents.with(vertex, edge)));
      }

      const found = minimumArborescence(graph, 0, weights);

      expect([...found].filter((edge) => edge >= 0).map((edge) => heads[edge])).toEqual(reached);
      expect(cost(found)).toBe(Math.min(...choices.map(cost)));
    }),
    { numRuns: 1000 },
  );
});
