import fc from "fast-check";
import { expect, test } from "vitest";
import * as lib from "../graph/index.js";
import { IndexedGraph } from "../graph/indexed-graph.js";
import { dijkstra } from "./dijkstra.js";
import { forAllGraphs, sketch } from "./test-support/arbitrary-graphs.js";
import { allDistances, expectWalk, failure, reachability } from "./test-support/brute-force.js";

function expectPath(graph, path, source, target, distance) {
  expect(path?.weight ?? Infinity).toBe(distance);
  if (!path) return;
  expect([path.vertices[0], path.vertices.at(-1)]).toEqual([source, target]);
  expectWalk(graph, path);
}

test("a later, lighter way to a vertex replaces the first", () => {
  const path = lib.shortestPath(sketch("sa:6 sb:2 ba:3 af:1 bf:5"), "s", "f");
  expect(path).toMatchObject({ vertices: ["s", "b", "a", "f"], weight: 6 });
});

test("every search agrees with Floyd-Warshall", () => {
  forAllGraphs({ weight: fc.nat(3), maxVertices: 9, maxEdges: 22 }, (graph) => {
    const distances = allDistances(graph);
    const fromZero = lib.shortestPaths(graph, 0);
    for (const key of graph.keys()) {
      // Never too high, but inconsistent, so that A* has to search some vertices again.
      const estimate = (vertex) => (vertex % 2 === 0 ? 0 : distances[vertex][key]);
      expectPath(graph, lib.shortestPath(graph, 0, key), 0, key, distances[0][key]);
      expectPath(graph, fromZero.pathTo(key), 0, key, distances[0][key]);
      expectPath(graph, lib.aStar(graph, 0, key, estimate), 0, key, distances[0][key]);
    }
    expect([...fromZero.distances()]).toEqual(
      [...distances[0].entries()].filter(([, distance]) => distance < Infinity),
    );
    expect(lib.distanceMatrix(graph).rows).toEqual(distances);
  });
});

test("a graph that keeps changing gives the same path, whether or not it is indexed", () => {
  forAllGraphs({ weight: fc.nat(2), maxVertices: 9, maxEdges: 22 }, (graph) => {
    const last = graph.vertexCount - 1;
    // Edges elsewhere keep these searches too small a share to be worth an index.
    for (let count = 0; count < 100; count++) graph.addEdge(-1, -2);
    for (const edge of graph.edges().filter(({ tail }) => tail >= 0)) {
      if (edge.id % 3 === 0) graph.removeEdge(edge);
      else if (edge.id % 3 === 1) graph.addEdge(edge.head, edge.tail);
      else graph.updateEdge(edge, { weight: 1 });
      const path = lib.shortestPath(graph, 0, last);
      expect(path?.weight ?? Infinity).toBe(lib.shortestPaths(graph, 0).distanceTo(last));
      expect(path).toEqual(lib.shortestPath(graph, 0, last, { weight: ({ weight }) => weight }));
    }
  });
});

test("negative weights give right distances, or a real negative cycle", () => {
  const check = (graph) => {
    const distances = allDistances(graph);
    const spoilt = graph.keys().filter((key) => distances[key][key] < 0);
    const cycle = lib.findNegativeCycle(graph);
    expect(cycle !== undefined).toBe(spoilt.length > 0);
    if (cycle) {
      expectWalk(graph, cycle, { closed: true });
      expect(cycle.weight).toBeLessThan(0);
      expect(() => lib.allPairsShortestPaths(graph)).toThrow(lib.CycleError);
    } else {
      const rows = Array.from(lib.allPairsShortestPaths(graph), (paths) =>
        graph.keys().map((key) => [paths.distanceTo(key), paths.pathTo(key)?.weight ?? Infinity]),
      );
      expect(rows).toEqual(distances.map((row) => row.map((distance) => [distance, distance])));
    }
    const last = graph.vertexCount - 1;
    if (spoilt.some((key) => reachability(graph)[0][key])) {
      expect(() => lib.shortestPaths(graph, 0)).toThrow(lib.CycleError);
    } else {
      expectPath(graph, lib.shortestPath(graph, 0, last), 0, last, distances[0][last]);
    }
  };
  forAllGraphs({ weight: fc.integer({ min: -3, max: 12 }), maxEdges: 14 }, check, 500);
});

test("the error shows the negative cycle", () => {
  expect(failure(() => lib.shortestPath(sketch("sa ab:-2 ba bt"), "s", "t"))).toMatchObject({
    cycle: ["a", "b"],
    message: 'no path is shortest, as a cycle weighs -1: "a" → "b" → "a"',
  });
});

test("an improvement that rounding swallows does not lose the vertices beyond it", () => {
  const graph = sketch("sa:0 sb:0 ba:-1e-30 ac:1 cd:1");
  expect(lib.shortestPath(graph, "s", "d").vertices).toEqual(["s", "b", "a", "c", "d"]);
});

test("a weight function replaces weights, and bars edges with Infinity", () => {
  const graph = sketch("ab:1 bc:1 ac:9");
  expect(lib.shortestPath(graph, "a", "c", { weight: () => 1 }).vertices).toEqual(["a", "c"]);
  expect(lib.shortestPath(graph, "a", "c", { weight: () => Infinity })).toBeUndefined();
  expect(() => lib.shortestPath(graph, "a", "c", { weight: () => NaN })).toThrow(
    'the edge from "a" to "b" cannot weigh NaN',
  );
});

test("paths already found outlive changes, and new ones see them", () => {
  const graph = sketch("ab:1 bc:1 ac:9");
  const before = lib.shortestPaths(graph, "a");
  graph.updateEdge("a", "b", { weight: 20 });
  graph.addEdge("c", "d");
  expect([before.pathTo("c").weight, lib.shortestPath(graph, "a", "c").weight]).toEqual([2, 9]);
  expect(() => before.distanceTo("d")).toThrow("is not in the graph");
});

test("A* looks only where the estimate leads, and refuses what it cannot do", () => {
  const asked = [];
  const estimate = (key) => (asked.push(key), key === "x" ? 9 : 0);
  expect(lib.aStar(sketch("ax xy ab bc"), "a", "c", estimate).weight).toBe(2);
  expect(asked).toEqual(["x", "b"]);
  expect(() => lib.aStar(sketch("ab:-1"), "a", "b", () => 0)).toThrow("is negative");
  expect(() => lib.aStar(sketch("ab bc"), "a", "c", () => NaN)).toThrow(
    'vertex "b" needs a number',
  );
});

test("Dijkstra settles ties by smaller vertex, and keeps the first parent", () => {
  const columns = { tails: [0, 0, 2, 1], heads: [2, 1, 3, 3], weights: [1, 1, 1, 1] };
  const graph = new IndexedGraph({ ...columns, vertexCount: 5, directed: true });
  expect([...dijkstra(graph, 0, columns.weights).parentEdges]).toEqual([-1, 1, 0, 3, -1]);
});
