import { expect, test } from "vitest";
import { Graph, shortestPath } from "../graph/index.js";
import { Subgraph, toSubgraphVertex } from "./subgraph.js";

const subgraph = new Subgraph(
  [toSubgraphVertex("a", "A", 0), toSubgraphVertex("lone", 7, 0), toSubgraphVertex("b", null, 1)],
  [
    { tail: "a", head: "b", label: "", weight: 5 },
    { tail: "a", head: "b", label: "likes", weight: 2 },
    { tail: "b", head: "b", label: "", weight: 0 },
  ],
);

test("toGraph keeps every vertex, with its value and depth", () => {
  const graph = subgraph.toGraph();
  expect(graph).toBeInstanceOf(Graph);
  expect(graph.vertices()).toMatchObject([
    { key: "a", value: "A", attributes: { depth: 0 } },
    { key: "lone", value: 7, attributes: { depth: 0 } },
    { key: "b", value: null, attributes: { depth: 1 } },
  ]);
});

test("toGraph makes labels parallel edges, which algorithms can choose between", () => {
  const graph = subgraph.toGraph();
  expect(graph.edgesBetween("a", "b").map(({ type }) => type)).toEqual([undefined, "likes"]);
  expect(shortestPath(graph, "a", "b")).toMatchObject({ weight: 2, edges: [{ type: "likes" }] });
  expect(shortestPath(graph, "b", "a")).toBeUndefined();
});

test("changing the graph leaves the subgraph as it was", () => {
  subgraph.toGraph().removeVertex("b");
  expect(subgraph.toGraph().edgeCount).toBe(3);
});
