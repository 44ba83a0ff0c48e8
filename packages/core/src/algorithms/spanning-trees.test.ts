import fc from "fast-check";
import { expect, test } from "vitest";
import * as lib from "../graph/index.js";
import { ends, forAllGraphs, sketch } from "./test-support/arbitrary-graphs.js";
import { pieceCount, subsets, total } from "./test-support/brute-force.js";

test("forests weigh as little, or as much, as any that spans", () => {
  forAllGraphs({ weight: fc.integer({ min: -3, max: 5 }), maxEdges: 9 }, (graph) => {
    const keys = graph.keys();
    const pieces = pieceCount(keys, graph.edges());
    const weights = subsets(graph.edges())
      .filter(
        (edges) => edges.length === keys.length - pieces && pieceCount(keys, edges) === pieces,
      )
      .map(total);
    const [light, heavy] = [lib.minimumSpanningForest(graph), lib.maximumSpanningForest(graph)];
    expect([total(light), total(heavy)]).toEqual([Math.min(...weights), Math.max(...weights)]);
    expect(light.map(({ vertices }) => vertices)).toEqual(lib.weaklyConnectedComponents(graph));
    for (const { vertices, edges } of [...light, ...heavy]) {
      expect([pieceCount(vertices, edges), edges.length]).toEqual([1, vertices.length - 1]);
    }
  });
});

test("a tree needs a connected graph", () => {
  const graph = sketch("ab:1 bc:2 ca:3");
  expect(ends(lib.minimumSpanningTree(graph).edges)).toEqual(["ab", "bc"]);
  expect(lib.maximumSpanningTree(graph).weight).toBe(5);
  expect(lib.minimumSpanningTree(new lib.Graph())).toEqual({ vertices: [], edges: [], weight: 0 });
  expect(() => lib.minimumSpanningTree(sketch("ab c"))).toThrow('"c" is not connected to "a"');
});

test("an arborescence follows direction, and spans what its root reaches", () => {
  const graph = sketch("xr:0 ra:5 rb:9 ab:1 ba:2");
  const light = lib.minimumSpanningArborescence(graph, "r");
  expect([light.vertices, ends(light.edges), light.weight]).toEqual([[..."rab"], ["ra", "ab"], 6]);
  expect(lib.maximumSpanningArborescence(graph, "r").weight).toBe(14);
  const barred = { weight: ({ weight }) => (weight === 5 ? Infinity : weight) };
  expect(ends(lib.maximumSpanningArborescence(graph, "r", barred).edges)).toEqual(["ba", "rb"]);
});
