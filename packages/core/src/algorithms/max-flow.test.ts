import fc from "fast-check";
import { expect, test } from "vitest";
import { maxFlow } from "../graph/index.js";
import { ends, forAllGraphs, sketch } from "./test-support/arbitrary-graphs.js";
import { arcsOf, total } from "./test-support/brute-force.js";

test.each([
  ["whole", fc.nat(6)],
  ["fractional", fc.nat(60).map((tenths) => tenths / 10)],
])("a feasible flow equals a cut, which proves both best (%s capacities)", (_, weight) => {
  forAllGraphs({ weight, maxVertices: 10, maxEdges: 40 }, (graph) => {
    const sink = graph.vertexCount - 1;
    if (sink === 0) return;
    const { value, flows, cut } = maxFlow(graph, 0, sink);
    const surplus = graph.keys().map((key) => (key === 0 ? value : key === sink ? -value : 0));
    for (const { tail, head, flow } of flows) {
      surplus[tail] -= flow;
      surplus[head] += flow;
    }
    expect(Math.max(...surplus.map(Math.abs))).toBeCloseTo(0, 9);
    expect(
      flows.filter((e) => e.flow > e.weight || e.flow < (graph.directed ? 0 : -e.weight)),
    ).toEqual([]);
    const crossing = arcsOf(graph).filter(
      ({ from, to }) => cut.sourceSide.includes(from) && cut.sinkSide.includes(to),
    );
    expect([cut.sourceSide[0], cut.sinkSide.at(-1)]).toEqual([0, sink]);
    expect([...cut.sourceSide, ...cut.sinkSide].sort()).toEqual(graph.keys());
    expect(ends(cut.edges)).toEqual(ends(crossing));
    expect(total(crossing)).toBeCloseTo(value, 9);
  });
});

test("takes back flow that blocks a better use of an edge", () => {
  expect(maxFlow(sketch("sa ab bt sc cd db ae ef ft"), "s", "t").value).toBe(2);
});

test("capacities may be unlimited, but not along a whole path", () => {
  const capacity = ({ weight }) => weight || Infinity;
  const { value, cut } = maxFlow(sketch("sa:0 ab:3 bt:0"), "s", "t", { capacity });
  expect([value, ends(cut.edges)]).toEqual([3, ["ab"]]);
  expect(() => maxFlow(sketch("sa:0 at:0"), "s", "t", { capacity })).toThrow("unlimited flow");
});

test("refuses a negative capacity, and a source that is the sink", () => {
  expect(() => maxFlow(sketch("st:-1"), "s", "t")).toThrow('"s" to "t" has a negative capacity');
  expect(() => maxFlow(sketch("st"), "s", "s")).toThrow("both source and sink");
});
