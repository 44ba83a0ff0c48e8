import fc from "fast-check";
import { expect, test } from "vitest";
import * as lib from "../../graph/index.js";
import { ends, forAllGraphs, sketch } from "../test-support/arbitrary-graphs.js";
import { total } from "../test-support/brute-force.js";

/** The best total of any matching, by dynamic programming over sets of vertices. */
function best(graph, weight) {
  const edges = graph.edges().filter(({ tail, head }) => tail !== head);
  const totals = new Float64Array(2 ** graph.vertexCount);
  for (const edge of edges) {
    const pair = (1 << edge.tail) | (1 << edge.head);
    for (let set = pair; set < totals.length; set = (set + 1) | pair) {
      totals[set] = Math.max(totals[set], totals[set ^ pair] + weight(edge));
    }
  }
  return totals.at(-1);
}

function checked(matching) {
  expect(new Set(matching.flatMap(({ tail, head }) => [tail, head])).size).toBe(
    2 * matching.length,
  );
  return matching;
}

test("a maximum matching has as many edges as any", () => {
  const check = (graph) => {
    const size = best(graph, () => 1);
    expect(checked(lib.maxMatching(graph)).length).toBe(size);
    expect(lib.perfectMatching(graph)?.length).toBe(
      2 * size === graph.vertexCount ? size : undefined,
    );
  };
  forAllGraphs({ maxVertices: 12, maxEdges: 30 }, check, 500);
});

test.each([
  ["close", fc.integer({ min: 7, max: 10 })],
  ["signed", fc.integer({ min: -5, max: 40 })],
  ["fractional", fc.nat(100).map((sevenths) => sevenths / 7)],
])("a maximum-weight matching weighs as much as any (%s weights)", (_, weight) => {
  const check = (graph) => {
    const expected = best(graph, (edge) => edge.weight);
    expect(total(checked(lib.maxWeightMatching(graph)))).toBeCloseTo(expected, 9);
  };
  forAllGraphs({ weight, maxVertices: 12, maxEdges: 45 }, check, 700);
});

// Small graphs are mostly solved by the greedy start. These are large enough to need the searches.
test("the three algorithms agree on larger sparse graphs", () => {
  const end = fc.noBias(fc.nat(59));
  const pairs = fc.array(fc.tuple(end, end), { minLength: 90, maxLength: 200, size: "max" });
  fc.assert(
    fc.property(pairs, (pairs) => {
      const build = (offset) =>
        lib.Graph.from(
          { edges: pairs.map(([tail, head]) => ({ tail, head: head + offset })) },
          { multi: true },
        );
      const [general, bipartite] = [build(0), build(60)];
      expect(checked(lib.maxMatching(general)).length).toBe(lib.maxWeightMatching(general).length);
      expect(checked(lib.maxBipartiteMatching(bipartite)).length).toBe(
        checked(lib.maxWeightMatching(bipartite)).length,
      );
    }),
    { numRuns: 300 },
  );
});

test("the heaviest matching need not be the largest", () => {
  const graph = sketch("ab:2 bc:5 cd:2", { directed: false });
  expect(lib.maxWeightMatching(graph)).toMatchObject([{ tail: "b", head: "c", weight: 5 }]);
  expect(ends(lib.maxMatching(graph))).toEqual(["ab", "cd"]);
  expect(ends(lib.maxWeightMatching(graph, { weight: (e) => 9 - e.weight }))).toEqual(["ab", "cd"]);
});

test("bipartite matching names an edge of an odd cycle", () => {
  expect(() => lib.maxBipartiteMatching(sketch("ab bc ca"))).toThrow(
    '"b" to "c" closes an odd cycle',
  );
});
