import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { PreciseDate } from "../api/precise-date.js";
import { Graph } from "../graph/graph.js";
import { exportRows, FORMATS, readGraph, writeGraph, writeRows } from "./index.js";
import { AWKWARD_KEYS, awkwardKey } from "./test-support/awkward-keys.js";
import { contentsOf, emptied, newStore, read, storeOf } from "./test-support/read.js";

const NOW_MS = Date.now();
const [ORIGINAL, COPY] = [newStore(NOW_MS), newStore(NOW_MS)];
const EXACT = ["jsonl", "json", "yaml"];
const TABLES = ["csv", "tsv", "edgelist"];
const fitsXml = (text) => !/[^\t\n\r -\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/u.test(text);
const keyFor = (format) => (format === "graphml" ? awkwardKey.filter(fitsXml) : awkwardKey);

const weight = fc.oneof(fc.integer(), fc.double({ min: -1e300, max: 1e300, noNaN: true }));
const expiresAt = fc.option(fc.integer({ min: NOW_MS + 1e8, max: NOW_MS + 1e11 }));
const typed = (type, value) => fc.record({ type: fc.constant(type), value });
const json = (text) =>
  fc.dictionary(
    fc.oneof(text, fc.constantFrom("value", "id", "ttl", "expires", "type", "attributes", "index")),
    fc.oneof(text, fc.integer(), fc.constantFrom(0.5, 1e21, true, null, [], [1, "1"], { a: {} })),
    { maxKeys: 3, noNullPrototype: true },
  );
const typedValue = (text) =>
  fc.oneof(
    fc.record({ value: fc.oneof(text, fc.constantFrom("", null, true, false), fc.double()) }),
    fc.record({ value: fc.oneof(json(text), fc.array(text, { maxLength: 2 })) }),
    typed("bytes", fc.uint8Array()),
    typed("float32", fc.float()),
    typed("int32", fc.integer()),
    typed("uint32", fc.nat()),
    typed("int64", fc.bigInt({ min: -(2n ** 63n), max: 2n ** 63n - 1n })),
    typed("uint64", fc.bigInt({ min: 0n, max: 2n ** 64n - 1n })),
    typed(
      "timestamp",
      fc.bigInt({ min: -(10n ** 19n), max: 10n ** 20n }).map((ns) => new PreciseDate(ns)),
    ),
  );

function arbitraryStore(key) {
  const end = fc.oneof(key, fc.constantFrom("a", "b"));
  const label = fc.oneof(fc.constant(""), key);
  const edge = fc.record({ tail: end, head: end, label, weight, expiresAt });
  const vertex = fc
    .tuple(key, typedValue(key), expiresAt)
    .map(([key, value, expiresAt]) => ({ key, ...value, expiresAt }));
  return fc.tuple(fc.array(vertex, { maxLength: 4 }), fc.array(edge, { maxLength: 6 }));
}

function filled([vertices, edges]) {
  const store = emptied(ORIGINAL);
  store.putVertices(vertices);
  store.addEdges(edges);
  return store;
}

async function bytesOf(store, format, options) {
  let text = "";
  const rows = exportRows(store, options);
  for await (const chunk of writeRows(rows, format, { table: options.only })) text += chunk;
  return new TextEncoder().encode(text);
}

/** The reader is not told the format. */
async function expectRoundTrip(
  store,
  format,
  only = TABLES.includes(format) ? "edges" : undefined,
) {
  const options = { exact: EXACT.includes(format), only };
  const copy = await storeOf(await bytesOf(store, format, options), {}, emptied(COPY));
  const [expected, actual] = [await contentsOf(store, options), await contentsOf(copy, options)];
  if (format === "edgelist") {
    const { edges } = await read(await bytesOf(store, format, options));
    expect(edges).toEqual(expected.edges.map(({ tail, head, weight }) => ({ tail, head, weight })));
  } else {
    expect(actual).toEqual(expected);
    const times = ({ vertices }) => vertices.map(({ value }) => value?.epochNanoseconds);
    expect(times(actual)).toEqual(times(expected));
  }
}

describe.each(FORMATS)("%s", (format) => {
  test("any store comes back as it was", async () => {
    await fc.assert(
      fc.asyncProperty(arbitraryStore(keyFor(format)), (rows) =>
        expectRoundTrip(filled(rows), format),
      ),
      { numRuns: 60 },
    );
  });

  test("each awkward key comes back, even from the first row", async () => {
    for (const key of AWKWARD_KEYS.filter((key) => format !== "graphml" || fitsXml(key))) {
      await expectRoundTrip(filled([[], [{ tail: key, head: key, label: key }]]), format);
    }
    await expectRoundTrip(filled([[], [{ tail: "from", head: "to", weight: 3 }]]), format);
  });

  test("a Graph keeps its edges, and which ways they lead", async () => {
    const edges = fc.array(fc.tuple(keyFor(format), keyFor(format), fc.integer()), {
      maxLength: 5,
    });
    const arcs = (graph) =>
      graph
        .edges()
        .flatMap(({ tail, head, weight }) => [
          [tail, head, weight],
          ...(graph.directed || tail === head ? [] : [[head, tail, weight]]),
        ])
        .map((arc) => JSON.stringify(arc))
        .sort();
    await fc.assert(
      fc.asyncProperty(fc.boolean(), edges, async (directed, edges) => {
        const graph = new Graph({ directed, multi: true });
        for (const key of new Set(edges.flatMap(([tail, head]) => [tail, head])))
          graph.addVertex(key);
        for (const [tail, head, weight] of edges) graph.addEdge(tail, head, { weight });
        expect(arcs(await readGraph(await writeGraph(graph, format)))).toEqual(arcs(graph));
      }),
      { numRuns: 25 },
    );
  });
});

test.each(["csv", "tsv"])("a %s list of vertices keeps values and their types", async (format) => {
  await fc.assert(
    fc.asyncProperty(arbitraryStore(awkwardKey), (rows) =>
      expectRoundTrip(filled(rows), format, "vertices"),
    ),
  );
});

test("GraphML refuses a key that XML cannot hold", async () => {
  const store = filled([[{ key: "a\0b" }], []]);
  await expect(bytesOf(store, "graphml", {})).rejects.toThrow("XML cannot hold");
});

test("two vertices whose keys are one text in a file are refused, and not merged", async () => {
  const graph = new Graph();
  graph.addEdge(1, "1");
  await expect(writeGraph(graph, "csv")).rejects.toThrow('two vertices would both be "1"');
});

test("no CSV cell starts as a formula does", async () => {
  const keys = ["=1+1", "+A1", "-A1", "@SUM(A1)", "\t=1", " =1"];
  const store = filled([[], keys.map((key) => ({ tail: key, head: "-7", weight: -2 }))]);
  const text = new TextDecoder().decode(await bytesOf(store, "csv", { only: "edges" }));
  const rows = text.trimEnd().split("\n").slice(1);
  expect(rows).toHaveLength(keys.length);
  for (const row of rows) expect(row).toMatch(/^"?'[^,]+,-7,-2,/);
});

test.each(["json", "yaml"])("%s keeps all of a Graph", async (format) => {
  const graph = new Graph({ name: "roads", directed: false, acyclic: true });
  graph.addVertex("007", { value: { n: 1 }, weight: 2, attributes: { colour: "red" } });
  graph.addVertex("b");
  graph.addEdge("007", "b", { weight: 0.5, type: "road", value: [1], attributes: { lanes: 2 } });
  const copy = await readGraph(await writeGraph(graph, format));
  expect([copy.name, copy.traits]).toEqual([graph.name, graph.traits]);
  expect([copy.vertices(), copy.edges()]).toEqual([graph.vertices(), graph.edges()]);
});
