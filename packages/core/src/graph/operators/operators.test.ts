import fc from "fast-check";
import { expect, test } from "vitest";
import {
  arbitraryGraph,
  ends,
  forAllGraphs,
  sketch,
} from "../../algorithms/test-support/arbitrary-graphs.js";
import { allDistances } from "../../algorithms/test-support/brute-force.js";
import * as lib from "../index.js";

const drawn = (graph) => `${graph.keys().join("")}: ${ends(graph.edges()).join(" ")}`;
const count = (graph, tail, head) => graph.edgesBetween(tail, head).length;
const KEYS = [0, 1, 2, 3];
const table = (entry, keys = KEYS) => keys.map((tail) => keys.map((head) => entry(tail, head)));

function forAllPairs(check) {
  const pairs = fc.boolean().chain((directed) => {
    const graph = arbitraryGraph({ directed, maxVertices: KEYS.length, maxEdges: 8 });
    return fc.tuple(graph, graph);
  });
  fc.assert(fc.property(pairs, ([one, other]) => check(one, other)));
}

test.each([
  ["union", Math.max, Math.max],
  ["intersection", Math.min, Math.min],
  ["difference", (a) => a, (a, b) => Math.max(0, a - b)],
  ["symmetricDifference", Math.max, (a, b) => Math.abs(a - b)],
  ["sum", Math.max, (a, b) => a + b],
])("%s combines the counts of parallel edges", (name, vertices, edges) => {
  forAllPairs((one, other) => {
    const result = lib[name](one, other);
    expect(result.vertexCount).toBe(vertices(one.vertexCount, other.vertexCount));
    expect(table((a, b) => count(result, a, b))).toEqual(
      table((a, b) => edges(count(one, a, b), count(other, a, b))),
    );
  });
});

test("a graph contains what has no more of anything", () => {
  forAllPairs((one, other) => {
    const hasEdges = table((a, b) => count(one, a, b) >= count(other, a, b))
      .flat()
      .every(Boolean);
    expect(lib.contains(one, other)).toBe(hasEdges && one.vertexCount >= other.vertexCount);
    expect(lib.contains(lib.union(one, other), other)).toBe(true);
  });
});

test("the first graph's properties win, and multigraphs tell edges apart by type", () => {
  const [one, other] = [sketch("ab:1", { tree: true }), sketch("ab:2 ba:3")];
  expect(
    lib
      .union(one, other)
      .edges()
      .map(({ weight }) => weight),
  ).toEqual([1, 3]);
  other.updateEdge("a", "b", { type: "t" });
  expect(drawn(lib.union(one, other.clone({ multi: true })))).toBe("ab: ab ab ba");
  expect(() => lib.union(one, new lib.Graph())).toThrow("one graph is directed");
});

test("distances in a product are sums of distances", () => {
  forAllPairs((one, other) => {
    const product = lib.cartesianProduct(one, other, { key: (a, b) => a * other.vertexCount + b });
    const [first, second] = [allDistances(one), allDistances(other)];
    const pair = (key) => product.vertex(key).value;
    expect(allDistances(product)).toEqual(
      table(
        (x, y) => first[pair(x)[0]][pair(y)[0]] + second[pair(x)[1]][pair(y)[1]],
        product.keys(),
      ),
    );
  });
  expect(lib.cartesianProduct(sketch("aa"), sketch("xx")).keys()).toEqual(['["a","x"]']);
});

test("the reverse, the complement and the matrices match their definitions", () => {
  forAllGraphs({}, (graph) => {
    const over = (entry) => table(entry, graph.keys());
    const [reversed, opposite] = [lib.reverse(graph), lib.complement(graph)];
    expect(over((a, b) => count(reversed, a, b))).toEqual(over((a, b) => count(graph, b, a)));
    expect(over((a, b) => count(opposite, a, b))).toEqual(
      over((a, b) => +(a !== b && !graph.hasEdge(a, b))),
    );
    expect(lib.adjacencyMatrix(graph)).toEqual({
      keys: graph.keys(),
      rows: over((a, b) => count(graph, a, b) * (a === b && !graph.directed ? 2 : 1)),
    });
    expect(lib.degreeMatrix(graph).rows).toEqual(over((a, b) => (a === b ? graph.degree(a) : 0)));
    expect(lib.weightMatrix(graph, { missing: 99 }).rows).toEqual(
      over((a, b) => Math.min(99, ...graph.edgesBetween(a, b).map(({ weight }) => weight))),
    );
  });
});

test("subdividing keeps distances, and contracting undoes a split", () => {
  forAllGraphs({}, (graph) => {
    const [fresh, edge] = [graph.vertexCount, graph.edges()[0]];
    const halves = lib.splitVertex(graph, 0, [0, fresh], { edge: { key: "new" } });
    const whole = lib.contractEdge(halves, "new");
    expect([whole.vertices(), whole.edges()]).toEqual([graph.vertices(), graph.edges()]);
    if (edge === undefined) return;
    const distances = allDistances(lib.subdivideEdge(graph, edge, fresh));
    expect(table((a, b) => distances[a][b], graph.keys())).toEqual(allDistances(graph));
  });
});

const BC = { tail: "b", head: "c" };
test.each<[string, (graph: lib.Graph) => lib.Graph]>([
  ["bc: bc", (g) => lib.inducedSubgraph(g, ["c", "b"])],
  ["abcd: bc", (g) => lib.spanningSubgraph(g, [BC, BC])],
  ["abcdx: ab ac bc cd dx", (g) => lib.supergraph(g, { edges: [{ tail: "d", head: "x" }] })],
  ["adx: ax ax xx xd", (g) => lib.identifyVertices(g, ["b", "c"], "x")],
  ["adx: ax ax xd", (g) => lib.contractEdge(g, BC, "x")],
  ["abxyd: ab ax bx yd xy", (g) => lib.splitVertex(g, "c", ["x", "y"])],
  [
    "abcyd: ab ay bc cd cy",
    (g) => lib.splitVertex(g, "c", ["c", "y"], { moves: (e) => e.tail === "a" }),
  ],
  ["abcdx: ab ac cd bx xc", (g) => lib.subdivideEdge(g, BC, "x")],
])("gives %s, and leaves its input alone", (expected, operate) => {
  const graph = sketch("ab ac bc cd", { acyclic: true });
  expect([drawn(operate(graph)), drawn(graph)]).toEqual([expected, "abcd: ab ac bc cd"]);
});

test("opens an undirected self-loop into parallel edges", () => {
  const loop = sketch("aa", { directed: false });
  expect(drawn(lib.subdivideEdge(loop, { tail: "a", head: "a" }, "x"))).toBe("ax: ax xa");
  expect(drawn(lib.splitVertex(loop, "a", ["a", "x"]))).toBe("ax: xa ax");
});

test("a new key must be new, and an old one must exist", () => {
  const graph = sketch("ab bc");
  expect(() => lib.subdivideEdge(graph, BC, "a")).toThrow('vertex "a" is already');
  expect(() => lib.contractEdge(graph, BC, "a")).toThrow('vertex "a" is already');
  expect(() => lib.splitVertex(graph, "b", ["x", "x"])).toThrow('vertex "x" is already');
  expect(() => lib.inducedSubgraph(graph, ["z"])).toThrow('vertex "z" is not');
});
