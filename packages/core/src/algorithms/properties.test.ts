import fc from "fast-check";
import { expect, test } from "vitest";
import { bipartition, Graph, graphProperties, isBipartite, isConnected } from "../graph/index.js";
import { completeGraph, forAllGraphs, sketch } from "./test-support/arbitrary-graphs.js";
import { pieceCount, reachability, subsets, walksFrom } from "./test-support/brute-force.js";

const hasCycle = (graph) =>
  graph.keys().some((key) => walksFrom(graph, key).some((walk) => walk.at(-1)?.to === key));
const separates = (graph, side) =>
  graph.edges().every(({ tail, head }) => side.includes(tail) !== side.includes(head));

function byDefinition(graph) {
  const [keys, edges, reaches] = [graph.keys(), graph.edges(), reachability(graph)];
  const allPairs = (test) => keys.every((a) => keys.every((b) => a === b || test(a, b)));
  const degrees = keys.map((key) => graph.degree(key));
  const hasSelfLoop = edges.some(({ tail, head }) => tail === head);
  const simple = !hasSelfLoop && allPairs((a, b) => graph.edgesBetween(a, b).length <= 1);
  const connected = pieceCount(keys, edges) === 1;
  const forest = !hasCycle(graph.clone({ directed: false }));
  return {
    name: "",
    directed: graph.directed,
    vertexCount: keys.length,
    edgeCount: edges.length,
    minDegree: Math.min(...degrees),
    maxDegree: Math.max(...degrees),
    averageDegree: degrees.reduce((a, b) => a + b) / keys.length,
    hasSelfLoop,
    hasNegativeWeight: edges.some(({ weight }) => weight < 0),
    simple,
    regular: allPairs(
      (a, b) =>
        graph.inDegree(a) === graph.inDegree(b) && graph.outDegree(a) === graph.outDegree(b),
    ),
    complete: simple && allPairs((a, b) => graph.hasEdge(a, b)),
    acyclic: !hasCycle(graph),
    bipartite: subsets(keys).some((side) => separates(graph, side)),
    connected,
    unilaterallyConnected: allPairs((a, b) => reaches[a][b] || reaches[b][a]),
    stronglyConnected: allPairs((a, b) => reaches[a][b]),
    forest,
    tree: forest && connected,
  };
}

test("every property matches its definition", () => {
  const check = (graph) => {
    const expected = byDefinition(graph);
    expect(graphProperties(graph)).toEqual(expected);
    expect([isConnected(graph), isBipartite(graph)]).toEqual([
      expected.connected,
      expected.bipartite,
    ]);
    const sides = bipartition(graph);
    expect(sides !== undefined && separates(graph, sides.left)).toBe(expected.bipartite);
  };
  forAllGraphs(
    { weight: fc.integer({ min: -1, max: 9 }), maxVertices: 5, maxEdges: 6 },
    check,
    600,
  );
});

test("complete and empty graphs", () => {
  expect(graphProperties(completeGraph(5))).toMatchObject({ complete: true, regular: true });
  expect(graphProperties(new Graph({ name: "none" }))).toMatchObject({
    name: "none",
    averageDegree: 0,
    connected: false,
    unilaterallyConnected: false,
    forest: true,
    tree: false,
  });
});

test("a bipartition honours pinned sides", () => {
  const graph = sketch("ab bc xy");
  graph.updateVertex("c", { side: "right" });
  expect(bipartition(graph)).toEqual({ left: ["b", "x"], right: ["a", "c", "y"] });
  graph.updateVertex("a", { side: "left" });
  expect(bipartition(graph)).toBeUndefined();
});
