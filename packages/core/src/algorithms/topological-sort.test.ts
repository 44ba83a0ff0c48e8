import { expect, test } from "vitest";
import { CycleError, topologicalSort } from "../graph/index.js";
import { forAllGraphs, sketch } from "./test-support/arbitrary-graphs.js";
import { failure, reachability } from "./test-support/brute-force.js";

test("gives an order, the smallest when asked, or else a real cycle", () => {
  forAllGraphs({ directed: true, maxEdges: 6 }, (graph) => {
    const reaches = reachability(graph);
    if (graph.edges().some(({ tail, head }) => reaches[head][tail])) {
      const error = failure(() => topologicalSort(graph));
      expect(error).toBeInstanceOf(CycleError);
      expect(error.cycle.every((key, i) => graph.hasEdge(error.cycle.at(i - 1), key))).toBe(true);
      return;
    }
    const order = topologicalSort(graph);
    expect(order.toSorted()).toEqual(graph.keys());
    expect(graph.edges().filter((e) => order.indexOf(e.tail) > order.indexOf(e.head))).toEqual([]);
    expect(topologicalSort(graph, { reverse: true })).toEqual(order.toReversed());

    const greatestFirst = [];
    const isReady = (key) =>
      !greatestFirst.includes(key) &&
      graph.inNeighbours(key).every((k) => greatestFirst.includes(k));
    while (greatestFirst.length < order.length) greatestFirst.push(graph.keys().findLast(isReady));
    expect(topologicalSort(graph, { compare: (a, b) => b - a })).toEqual(greatestFirst);
  });
});

test("the stable order of a, b, c with a→b is a, b, c", () => {
  const compare = (one, other) => one.localeCompare(other);
  expect(topologicalSort(sketch("c b a ab"), { compare })).toEqual(["a", "b", "c"]);
});

test("narrows to types of edges and vertices", () => {
  const graph = sketch("ac");
  for (const [tail, head] of ["cb", "ba"]) graph.addEdge(tail, head, { type: "before" });
  for (const key of "ac") graph.updateVertex(key, { type: "job" });
  expect(topologicalSort(graph, { edgeType: "before", vertexType: "job" })).toEqual(["c", "a"]);
});

test("says why there is no order", () => {
  expect(() => topologicalSort(sketch("xa ab ba"))).toThrow('"a" → "b" → "a"');
  expect(() => topologicalSort(sketch("ab", { directed: false }))).toThrow(
    "needs a directed graph",
  );
});
