import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { ends, sketch } from "../algorithms/test-support/arbitrary-graphs.js";
import { failure } from "../algorithms/test-support/brute-force.js";
import { LanternError } from "../lantern-error.js";
import { Graph, GraphError, randomEdge, randomVertex, shortestPath } from "./index.js";
import { MemoryStorage } from "./storage/memory-storage.js";
import { storageContract } from "./storage/storage-contract.js";

const contents = (graph) => ({ vertices: graph.vertices(), edges: graph.edges() });

describe("the default storage", () => {
  test.each(storageContract)("$name", ({ run }) => {
    expect(() => run(new MemoryStorage())).not.toThrow();
  });

  test("would fail the contract if it forgot something", () => {
    class Forgetful extends MemoryStorage<string, unknown, unknown> {
      override replaceEdge() {}
    }
    const check = storageContract.find(({ name }) => name === "replaces an edge whole");
    expect(() => check.run(new Forgetful())).toThrow(/edgeByKey: expected .*weight:7/);
  });
});

test("agrees with plain lists through any changes, with algorithms run in between", () => {
  const key = fc.nat(7);
  const verb = fc.constantFrom("add", "add", "add", "reweigh", "cut", "remove", "search");
  const steps = fc.array(fc.tuple(verb, key, key), { maxLength: 200, size: "max" });
  const check = (directed, multi, steps) => {
    const graph = new Graph<number>({ directed, multi });
    const keys = new Set();
    let edges = [];
    for (const [verb, a, b] of steps) {
      const joins = (e) =>
        (e.tail === a && e.head === b) || (!directed && e.tail === b && e.head === a);
      const found = edges.find(joins);
      if (verb === "add" && (multi || !found)) {
        edges.push(graph.addEdge(a, b, { type: `t${b}` }));
        keys.add(a).add(b);
      } else if (verb === "reweigh" && found) {
        graph.updateEdge(found, { weight: b });
        edges = edges.map((edge) => (edge === found ? { ...edge, weight: b } : edge));
      } else if (verb === "cut" && found) {
        graph.removeEdge(found);
        edges = edges.filter((edge) => edge !== found);
      } else if (verb === "remove" && keys.delete(a)) {
        graph.removeVertex(a);
        edges = edges.filter(({ tail, head }) => tail !== a && head !== a);
      } else if (verb === "search" && found) {
        expect(edges).toEqual(expect.arrayContaining(shortestPath(graph, a, b).edges));
      }
      if (verb === "search") expect(graph.edgesBetween(a, b)).toEqual(edges.filter(joins));
    }
    expect([graph.keys(), graph.edges()]).toEqual([[...keys], edges]);
    for (const key of graph.keys()) {
      const [out, into] = ["tail", "head"].map((end) => edges.filter((edge) => edge[end] === key));
      const all = edges.filter((edge) => out.includes(edge) || into.includes(edge));
      expect([graph.outEdges(key), graph.inEdges(key)]).toEqual(
        directed ? [out, into] : [all, all],
      );
      expect(graph.degree(key)).toBe(out.length + into.length);
    }
  };
  fc.assert(fc.property(fc.boolean(), fc.boolean(), steps, check));
});

test("updates merge, puts replace, and undefined removes", () => {
  const graph = new Graph({ directed: true });
  graph.addVertex("a", { value: 1, type: "t", weight: 3, attributes: { x: 1, y: 2 } });
  graph.updateVertex("a", { type: undefined, attributes: { x: undefined, z: 3 } });
  expect(graph.vertex("a")).toStrictEqual({
    key: "a",
    value: 1,
    weight: 3,
    attributes: { y: 2, z: 3 },
  });
  graph.putVertex("a", { value: null });
  expect(graph.vertex("a")).toStrictEqual({ key: "a", value: null, attributes: {} });

  graph.putEdge("a", "b", { key: "k", weight: 2, attributes: { x: 1 } });
  graph.updateEdge("k", { value: "v" });
  graph.updateEdge("a", "b", { attributes: { y: 2 } });
  expect(graph.edgeByKey("k")).toMatchObject({ weight: 2, value: "v", attributes: { x: 1, y: 2 } });
  graph.putEdge("a", "b", { type: "t" });
  expect(graph.edges()).toStrictEqual([
    { id: 0, key: "k", tail: "a", head: "b", weight: 1, type: "t", attributes: {} },
  ]);
});

test("attributes are copied and frozen, whatever their names", () => {
  const attributes = JSON.parse('{"__proto__":1,"constructor":2,"a\\u0000b":3}');
  const graph = new Graph();
  graph.addVertex("__proto__", { attributes });
  graph.addVertex("constructor");
  graph.updateVertex("__proto__", { attributes: { hasOwnProperty: 4 } });
  const wanted = { ...attributes };
  attributes.constructor = 9;
  const stored = graph.vertex("__proto__").attributes;
  expect([Object.values(stored), Object.isFrozen(stored)]).toEqual([[1, 2, 3, 4], true]);
  expect(graph.keys({ attributes: wanted })).toEqual(["__proto__"]);
});

test("finds vertices and edges by type and attributes", () => {
  const graph = new Graph({ directed: true, multi: true });
  graph.addVertex("db", { type: "service", attributes: { port: 5432, zone: "a" } });
  graph.addVertex("web", { type: "service", attributes: { zone: "a" } });
  graph.addEdge("web", "db", { type: "reads" });
  graph.addEdge("web", "db", { type: "writes", attributes: { slow: true } });
  graph.addEdge("web", "log", { type: "writes" });
  expect(graph.keys({ type: "service" })).toEqual(["db", "web"]);
  expect(graph.keys({ attributes: { zone: "a", port: 5432 } })).toEqual(["db"]);
  expect(graph.edges({ attributes: { slow: true } })).toMatchObject([{ id: 1 }]);
  expect(graph.outNeighbours("web", { type: "reads" })).toEqual(["db"]);
  expect([graph.vertexTypes(), graph.edgeTypes()]).toEqual([["service"], ["reads", "writes"]]);
});

test("tells what is around a vertex or an edge", () => {
  const graph = sketch("ab ba bb bc cd xa y");
  expect([graph.inNeighbours("b"), graph.neighbours("b")]).toEqual([[..."ab"], [..."abc"]]);
  expect([graph.inDegree("b"), graph.outDegree("b"), graph.degree("b")]).toEqual([2, 3, 5]);
  expect(ends(graph.adjacentEdges({ tail: "a", head: "b" }))).toEqual(["ba", "xa", "bb", "bc"]);
  expect([graph.sources(), graph.sinks()]).toEqual([[..."xy"], [..."dy"]]);
});

test("draws each vertex and edge from an equal share of the numbers", () => {
  const graph = sketch("ax ab bc");
  graph.removeVertex("x");
  expect([0, 0.4, 0.99].map((at) => randomVertex(graph, () => at).key)).toEqual([..."abc"]);
  expect(ends([0.49, 0.5].map((at) => randomEdge(graph, () => at)))).toEqual(["ab", "bc"]);
  expect([randomVertex(new Graph()), randomEdge(new Graph())]).toEqual([undefined, undefined]);
  expect(() => randomVertex(graph, () => 1)).toThrow("below 1");
});

test("a key function names vertices by their values", () => {
  const graph = new Graph({ keyOf: (city: { name: string }) => city.name }).emptyLike();
  graph.addValue({ name: "Oslo" }, { weight: 2 });
  expect(graph.vertex("Oslo")).toMatchObject({ value: { name: "Oslo" }, weight: 2 });
  expect(() => graph.updateVertex("Oslo", { value: { name: "Rome" } })).toThrow('with key "Rome"');
});

test("a clone is equal, keeps ids and traits, and is independent", () => {
  const graph = sketch("ab bc cd", { name: "g", acyclic: true });
  graph.removeEdge("a", "b");
  const clone = graph.clone();
  expect([contents(clone), clone.name, clone.traits]).toEqual([contents(graph), "g", graph.traits]);
  clone.removeEdge(graph.edge("c", "d"));
  expect([graph.edgeCount, clone.edgeCount]).toEqual([2, 1]);
  expect(() => clone.addEdge("c", "b")).toThrow("would close a cycle");
  expect(() => sketch("ab ba").clone({ directed: false })).toThrow("is already in the graph");
});

const MISUSES: [code: string, message: string, call: (graph: Graph) => unknown][] = [
  ["ALREADY_EXISTS", 'vertex "a" is already', (g) => g.addVertex("a")],
  ["ALREADY_EXISTS", 'from "b" to "a" is already', (g) => g.addEdge("b", "a")],
  ["ALREADY_EXISTS", 'the key "k"', (g) => g.addEdge("x", "y", { key: "k" })],
  ["ALREADY_EXISTS", 'the key "k"', (g) => g.putEdge("x", "y", { key: "k" })],
  ["NOT_FOUND", 'vertex "x" is not', (g) => g.removeVertex("x")],
  ["NOT_FOUND", 'vertex "x" is not', (g) => g.updateVertex("x", {})],
  ["NOT_FOUND", 'vertex "x" is not', (g) => g.neighbours("x")],
  ["NOT_FOUND", 'vertex "x" is not', (g) => g.clone({ strict: true }).addEdge("a", "x")],
  ["NOT_FOUND", 'from "a" to "x" is not', (g) => g.removeEdge("a", "x")],
  ["NOT_FOUND", 'from "x" to "y" is not', (g) => g.removeEdge({ id: 0, tail: "x", head: "y" })],
  ["NOT_FOUND", 'no edge has the key "a"', (g) => g.removeEdge("a")],
  ["FAILED_PRECONDITION", "is a self-loop", (g) => g.addEdge("x", "x")],
  ["FAILED_PRECONDITION", "keyOf", (g) => g.addValue("x")],
  ["INVALID_ARGUMENT", "finite weight, not NaN", (g) => g.addEdge("x", "y", { weight: NaN })],
  ["INVALID_ARGUMENT", 'weight, not "2"', (g) => g.updateEdge("k", { weight: "2" } as never)],
  ["INVALID_ARGUMENT", "cannot change its key", (g) => g.updateEdge("k", { key: "j" } as never)],
  ["INVALID_ARGUMENT", "properties, not 2", (g) => g.addEdge("x", "y", 2 as never)],
  ["INVALID_ARGUMENT", 'no property "label"', (g) => g.addVertex("x", { label: 1 } as never)],
  ["INVALID_ARGUMENT", "plain object", (g) => g.addVertex("x", { attributes: new Map() as never })],
  ["INVALID_ARGUMENT", "not undefined", (g) => g.addEdge("x", undefined)],
  ["INVALID_ARGUMENT", "is one of 2", () => sketch("ab ab", { multi: true }).removeEdge("a", "b")],
  ["INVALID_ARGUMENT", 'not "digraph"', () => new Graph({ digraph: true } as never)],
];

test.each(MISUSES)("%s: %s, and nothing changes", (code, message, call) => {
  const graph = new Graph({ selfLoops: false });
  graph.addEdge("a", "b", { key: "k" });
  const before = contents(graph);
  const error = failure(() => call(graph));
  expect([error instanceof GraphError, error instanceof LanternError]).toEqual([true, true]);
  expect(error).toMatchObject({ code, message: expect.stringContaining(message) });
  expect(contents(graph)).toEqual(before);
});
