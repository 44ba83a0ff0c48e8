import { expect, test } from "vitest";
import { CycleError, Graph, transitiveClosure, transitiveReduction } from "../graph/index.js";
import { ends, forAllGraphs, sketch } from "./test-support/arbitrary-graphs.js";
import { reachability } from "./test-support/brute-force.js";

test("the reduction keeps just the edges with no way round, in any order of insertion", () => {
  forAllGraphs({ directed: true, maxVertices: 9, maxEdges: 30 }, (drawn) => {
    const edges = drawn.edges().filter(({ tail, head }) => tail > head);
    const graph = Graph.from({ vertices: drawn.vertices(), edges }, drawn.traits);
    const backwards = { vertices: drawn.vertices().reverse(), edges: edges.toReversed() };
    const reaches = reachability(graph);
    const hasWayRound = ({ tail, head }) =>
      graph.outNeighbours(tail).some((next) => next !== head && reaches[next][head]);
    const expected = [...new Set(ends(edges.filter((edge) => !hasWayRound(edge))))].sort();
    for (const variant of [graph, Graph.from(backwards, drawn.traits)]) {
      expect(ends(transitiveReduction(variant).edges()).sort()).toEqual(expected);
    }
  });
});

test("a diamond is no cycle; a cycle is", () => {
  expect(ends(transitiveReduction(sketch("ad ab ac bd cd")).edges()).join()).toBe("ab,ac,bd,cd");
  expect(() => transitiveReduction(sketch("ab ba"))).toThrow(CycleError);
});

test("the reduction keeps the lightest of parallel edges, with its properties", () => {
  const graph = sketch("ab:5 ab:2", { multi: true });
  expect(transitiveReduction(graph).edges()).toEqual([graph.edges()[1]]);
});

test("the closure has an edge wherever there is a path", () => {
  forAllGraphs({ directed: true, maxEdges: 9 }, (graph) => {
    const [closure, reaches, keys] = [transitiveClosure(graph), reachability(graph), graph.keys()];
    const count = (tail, head) =>
      graph.edgesBetween(tail, head).length ||
      Number(graph.outNeighbours(tail).some((next) => reaches[next][head]));
    expect(keys.map((tail) => keys.map((head) => closure.edgesBetween(tail, head).length))).toEqual(
      keys.map((tail) => keys.map((head) => count(tail, head))),
    );
  });
});
