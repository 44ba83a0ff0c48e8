import { expect, test } from "vitest";
import { ancestors, bfs, descendants, dfs, Graph, hasPath } from "../graph/index.js";
import { forAllGraphs, sketch } from "./test-support/arbitrary-graphs.js";
import { allDistances, arcsOf, failure, reachability } from "./test-support/brute-force.js";

const visited = (visits) => Array.from(visits, ({ vertex }) => vertex).join("");

test("BFS depth counts levels, not visits", () => {
  expect([...bfs(sketch("ab ac ad be ce"), "a")]).toEqual([
    { vertex: "a", depth: 0, parent: undefined },
    { vertex: "b", depth: 1, parent: "a" },
    { vertex: "c", depth: 1, parent: "a" },
    { vertex: "d", depth: 1, parent: "a" },
    { vertex: "e", depth: 2, parent: "b" },
  ]);
});

test("BFS reaches each vertex once, at its distance in edges", () => {
  forAllGraphs({}, (graph) => {
    const distances = allDistances(graph, () => 1);
    for (const direction of ["out", "in"] as const) {
      const expected = graph
        .keys()
        .map((key) => [key, direction === "out" ? distances[0][key] : distances[key][0]])
        .filter(([, depth]) => depth <= 2);
      const visits = [...bfs(graph, 0, { direction, maxDepth: 2 })];
      expect(visits.map(({ vertex, depth }) => [vertex, depth]).sort()).toEqual(expected);
    }
  });
});

test("DFS visits as the recursive definition does", () => {
  forAllGraphs({}, (graph) => {
    const [pre, post] = [[], []];
    (function visit(vertex, depth, parent) {
      if (pre.some((seen) => seen.vertex === vertex)) return;
      pre.push({ vertex, depth, parent });
      for (const arc of arcsOf(graph)) if (arc.from === vertex) visit(arc.to, depth + 1, vertex);
      post.push({ vertex, depth, parent });
    })(0, 0, undefined);
    expect([[...dfs(graph, 0)], [...dfs(graph, 0, { order: "post" })]]).toEqual([pre, post]);
  });
});

test("ancestors, descendants and hasPath agree with reachability", () => {
  forAllGraphs({}, (graph) => {
    const reaches = reachability(graph);
    const others = graph.keys().slice(1);
    expect(descendants(graph, 0).sort()).toEqual(others.filter((key) => reaches[0][key]));
    expect(ancestors(graph, 0).sort()).toEqual(others.filter((key) => reaches[key][0]));
    expect(graph.keys().map((key) => hasPath(graph, 0, key))).toEqual(reaches[0]);
  });
});

test("follows one type of edge, in any direction", () => {
  const graph = sketch("ax");
  for (const [tail, head] of ["ab", "bc", "db"]) graph.addEdge(tail, head, { type: "needs" });
  expect(visited(dfs(graph, "a", { edgeType: "needs" }))).toBe("abc");
  expect(visited(dfs(graph, "c", { edgeType: "needs", direction: "in" }))).toBe("cbad");
  expect(visited(bfs(graph, "a", { edgeType: "needs", direction: "both" }))).toBe("abcd");
  graph.updateEdge("a", "x", { type: "needs" });
  expect(visited(bfs(graph, "a", { edgeType: "needs" }))).toBe("axbc");
});

test('the vertices 0, "" and null are ordinary', () => {
  const graph = new Graph<unknown>({ directed: true, tree: true });
  graph.addEdge(null, 0);
  graph.addEdge(0, "");
  graph.addEdge("", "0");
  expect([graph.root, ...descendants(graph, null)]).toEqual([null, 0, "", "0"]);
});

test("a traversal sees the graph as it was at the call", () => {
  const graph = sketch("ab bc cd");
  const visits = bfs(graph, "a");
  graph.addEdge("b", "x");
  graph.removeEdge("c", "d");
  graph.removeVertex("b");
  expect(visited(visits)).toBe("abcd");
  expect(visited(bfs(graph, "a"))).toBe("a");
});

test("bad arguments fail at the call, not at the first step", () => {
  const graph = sketch("ab");
  expect(failure(() => bfs(graph, "z"))).toMatchObject({ code: "NOT_FOUND", vertex: "z" });
  expect(() => hasPath(graph, "a", "z")).toThrow('vertex "z" is not in the graph');
  expect(() => bfs(graph, "a", { maxDepth: -1 })).toThrow("maxDepth must be a whole number");
  expect(() => dfs(graph, "a", { direction: "up" } as never)).toThrow("one of out, in, both");
  expect(() => dfs(graph, "a", { reverse: true } as never)).toThrow('not "reverse"');
  expect(() => dfs({} as never, "a")).toThrow("the graph must be a Graph");
});
