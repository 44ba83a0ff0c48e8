// Both direct writers, against protobuf-es's decoder and the engine's own account of the answer.
import { fromBinary, toBinary } from "@bufbuild/protobuf";
import { timestampMs } from "@bufbuild/protobuf/wkt";
import { getVertex, illuminate, Store } from "@lantern/core/internal/engine";
import { fromSubgraphMessage } from "@lantern/core/internal/wire";
import { IlluminateResponseSchema, v04 } from "@lantern/core/proto";
import fc from "fast-check";
import { expect, test } from "vitest";
import * as native from "./native/subgraph-bytes.js";
import * as old from "./v04/graph-bytes.js";
import { toVertexValue } from "./v04/messages.js";

const KEYS = ["a", "bc", "def", "0", "__proto__", "a\0b", "😀", "é".repeat(70), "k".repeat(2000)];
const NOW_MS = 1_900_000_000_000;

const key = fc.constantFrom(...KEYS);
const tagged = (type, value) =>
  fc.record({ type: fc.constant(type), value }, { noNullPrototype: true });
const value = fc.oneof(
  ...[fc.constant(null), fc.boolean(), fc.string({ unit: "binary" }), fc.double()],
  fc.uint8Array({ maxLength: 300, size: "max" }),
  tagged("int32", fc.integer()),
  tagged("uint64", fc.bigInt(0n, 2n ** 64n - 1n)),
  tagged("timestamp", fc.bigInt(-(10n ** 19n), 10n ** 19n)),
  tagged("json", fc.constant('{"a":[1]}')),
);
const ttlMs = fc.constantFrom(1, 1000, 999, 1e13, 2.5e14, Infinity);
const weight = fc.constantFrom(0, 1, -0.1, 1e300, -1e300, 2.5);
const label = fc.constantFrom("", "", "likes", "é");
const graph = fc.record({
  vertices: fc.array(fc.record({ key, value, ttlMs })),
  edges: fc.array(fc.record({ tail: key, head: key, label, weight, ttlMs }), {
    maxLength: 60,
    size: "max",
  }),
  seed: key,
});

function explore({ vertices, edges, seed }) {
  const store = new Store({ clock: () => NOW_MS });
  const writes = edges.map((edge) => store.plan.writeEdge("putEdge", edge));
  store.apply({ timeMs: NOW_MS, commands: [store.plan.putVertices(vertices), ...writes] });
  const request = { seeds: [seed], step: 3, k: 1000, labels: [], allLabels: true, prefix: "" };
  return { store, found: illuminate(store, { ...request, direction: "out" }) };
}

function decoded(schema, scratch) {
  const bytes = new Uint8Array(scratch);
  const message = fromBinary(schema, bytes);
  expect(Buffer.compare(toBinary(schema, message), bytes), "the bytes are canonical").toBe(0);
  return message;
}

test("the native answer decodes to the subgraph", () => {
  const property = fc.property(graph, (input) => {
    const { found } = explore(input);
    const { subgraph } = decoded(IlluminateResponseSchema, native.encodeIlluminateResponse(found));
    expect(fromSubgraphMessage(subgraph)).toEqual(found.toSubgraph());
  });
  fc.assert(property, { numRuns: 200 });
});

test("the v0.4 answer decodes to the subgraph", () => {
  const property = fc.property(graph, (input) => {
    const { store, found } = explore(input);
    const expected = found.toSubgraph();
    const bytes = old.encodeIlluminateResponse(found);
    const { graph: actual, status } = decoded(v04.IlluminateResponseSchema, bytes);
    expect(status).toBe(v04.Status.OK);
    expect(actual.edges.map(({ tail, head, weight }) => [tail, head, weight])).toEqual(
      expected.edges.map(({ tail, head, weight }) => {
        const largest = (2 - 2 ** -23) * 2 ** 127;
        return [tail, head, Math.fround(Math.max(-largest, Math.min(largest, weight)))];
      }),
    );
    expect(actual.vertices.map((vertex) => vertex.key)).toEqual(
      expected.vertices.map((v) => v.key),
    );
    for (const vertex of actual.vertices) {
      const stored = getVertex(store, vertex.key);
      expect(vertex.value).toMatchObject(toVertexValue(stored.value));
      expect(vertex.expiration && timestampMs(vertex.expiration)).toBe(stored.expiresAtMs);
    }
  });
  fc.assert(property, { numRuns: 200 });
});
