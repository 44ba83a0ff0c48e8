import { expect, test } from "vitest";
import { allCycles, allSimplePaths, countCycles, findCycle, isAcyclic } from "../graph/index.js";
import { completeGraph, forAllGraphs, sketch } from "./test-support/arbitrary-graphs.js";
import { expectWalk, walksFrom } from "./test-support/brute-force.js";

const ids = (edges) => edges.map(({ id }) => id);
const names = (cycles) => cycles.map((edges) => ids(edges).sort().join()).sort();

test("lists each cycle once, within any bound on length", () => {
  forAllGraphs({ maxEdges: 13 }, (graph) => {
    const closed = graph
      .keys()
      .flatMap((key) => walksFrom(graph, key).filter((walk) => walk.at(-1)?.to === key));
    const expected = (test) => [...new Set(names(closed.filter(({ length }) => test(length))))];
    const listed = (options) => names(Array.from(allCycles(graph, options), ({ edges }) => edges));

    expect(listed({})).toEqual(expected(() => true));
    expect(listed({ maxLength: 3 })).toEqual(expected((length) => length <= 3));
    for (const length of [0, 1, 2, 4]) {
      expect(countCycles(graph, { length })).toBe(expected((other) => other === length).length);
    }
    const found = findCycle(graph);
    expect([found === undefined, isAcyclic(graph)]).toEqual([!closed.length, !closed.length]);
    for (const cycle of found ? [found, ...allCycles(graph, { length: 3 })] : []) {
      expectWalk(graph, cycle, { closed: true });
    }
  });
});

test("a complete graph of 8 vertices has 8,018 cycles, 56 of them triangles", () => {
  const graph = completeGraph(8);
  expect([countCycles(graph), countCycles(graph, { length: 3 })]).toEqual([8018, 56]);
});

test("lists each simple path once, within any bound on length", () => {
  forAllGraphs({ maxEdges: 15 }, (graph) => {
    const target = graph.vertexCount - 1;
    const walks = walksFrom(graph, 0).filter(
      (walk) => (walk.at(-1)?.to ?? 0) === target && walk.every(({ from }) => from !== target),
    );
    for (const maxLength of [0, 2, 3, 4, Infinity]) {
      const paths = [...allSimplePaths(graph, 0, target, { maxLength })];
      const expected = walks.filter(({ length }) => length <= maxLength);
      expect(paths.map(({ edges }) => ids(edges)).sort()).toEqual(expected.map(ids).sort());
      if (paths.length > 0) expectWalk(graph, paths[0]);
    }
  });
});

test.each([12, 40])("the paths and cycles of a complete graph of %i come lazily", (size) => {
  const graph = completeGraph(size);
  const [first, second] = allSimplePaths(graph, 0, size - 1);
  expect([first.vertices.length, second.vertices.length]).toEqual([size, size - 1]);
  expect(allCycles(graph).next().value.vertices).toEqual([0, 1, 2]);
});

test("a dense dead end is not searched path by path", () => {
  const graph = completeGraph(40);
  graph.addEdge(0, 99);
  expect(Array.from(allSimplePaths(graph, 0, 99), (path) => path.vertices)).toEqual([[0, 99]]);
});

test("one undirected edge is no cycle, and two parallel ones are", () => {
  expect(findCycle(sketch("ab", { directed: false }))).toBeUndefined();
  expect(findCycle(sketch("ab ba", { directed: false, multi: true })).vertices).toEqual(["a", "b"]);
});
