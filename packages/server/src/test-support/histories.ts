// Random series of entries over a few keys, so that writes often meet.
import { listHalfLives, scanEdges, scanVertices, Store } from "@lantern/core/internal/engine";
import fc from "fast-check";

const key = fc.constantFrom("a", "b", "c", "__proto__", "a\u0000b", "🏮", "k".repeat(70));
const label = fc.constantFrom("", "", "likes", "constructor");
const edgeKey = { tail: key, head: key, label };
const ttlMs = fc.oneof(fc.integer({ min: 0, max: 60 }), fc.constantFrom(1e10, Infinity));
const weight = fc.oneof(fc.integer(), fc.double({ min: -1e9, max: 1e9, noNaN: true }));
const tagged = (type, value) => fc.record({ type: fc.constant(type), value });
const plain = (fields) => fc.record(fields, { noNullPrototype: true });
const value = fc.oneof(
  fc.constantFrom(null, true, false),
  fc.string({ unit: "grapheme" }),
  fc.double(),
  fc.uint8Array(),
  tagged("float32", fc.float()),
  tagged("int32", fc.integer()),
  tagged("uint32", fc.integer({ min: 0, max: 2 ** 32 - 1 })),
  tagged("int64", fc.bigInt({ min: -(2n ** 63n), max: 2n ** 63n - 1n })),
  tagged("uint64", fc.bigInt({ min: 0n, max: 2n ** 64n - 1n })),
  tagged("timestamp", fc.bigInt({ min: -6n * 10n ** 19n, max: 2n * 10n ** 20n })),
  tagged("json", fc.constantFrom("[]", '{"é":[1]}')),
);
const edgeWrite = plain({
  ...edgeKey,
  weight,
  ttlMs,
  eventTimeMs: fc.constantFrom(undefined, 990),
});

const columnsOf = (edges) => ({
  keys: edges.flatMap(({ tail, head }) => [tail, head]),
  tails: edges.map((_, row) => 2 * row),
  heads: edges.map((_, row) => 2 * row + 1),
  weights: edges.map((edge) => edge.weight),
  labels: edges.map((_, row) => row),
  labelNames: edges.map((edge) => edge.label),
  ttlMs: edges.map((edge) => edge.ttlMs),
  expiresAtMs: [],
  eventTimeMs: [],
});
const planned = (name, ...args) => fc.tuple(fc.constant(name), ...args);
const request = fc.oneof(
  { weight: 8, arbitrary: planned("writeEdge", fc.constant("addEdge"), edgeWrite) },
  planned("writeEdge", fc.constant("putEdge"), edgeWrite),
  planned(
    "writeEdges",
    fc.constantFrom("addEdges", "putEdges"),
    fc.array(edgeWrite, { minLength: 1 }).map(columnsOf),
  ),
  planned("putVertex", plain({ key, value, ttlMs }), fc.boolean()),
  planned("putVertices", fc.array(plain({ key, value, ttlMs }), { maxLength: 3 })),
  planned("renewVertex", plain({ key, ttlMs })),
  planned("deleteVertices", fc.array(key, { maxLength: 2 })),
  planned("renewEdge", plain({ ...edgeKey, ttlMs })),
  planned("deleteEdge", plain(edgeKey)),
  planned("setHalfLife", label, fc.constantFrom(1, 7.5, 1000, Infinity)),
);

export const histories = fc.array(
  plain({
    laterMs: fc.integer({ min: 0, max: 8 }),
    requests: fc.array(request, { maxLength: 5 }),
    key: fc.constantFrom(undefined, undefined, "k1", "k2", "k3"),
  }),
  { maxLength: 30, size: "max" },
);

/** Its clock stands still, so only entries move its time. */
export const storeAt = (options = {}) => new Store({ clock: () => 1000, ...options });

export function play(store, history, onEntry = undefined) {
  for (const { laterMs, requests, key } of history) {
    const entry = {
      timeMs: store.now() + laterMs,
      commands: requests.map(([name, ...args]) => store.plan[name](...args)),
      idempotency: key && { key, fingerprint: 1, firstSentAfterMs: laterMs || undefined },
    };
    onEntry?.(entry);
    store.apply(entry);
  }
  return store;
}

/** All that reads can see. */
export function contentsOf(store) {
  const all = { prefix: "", cursor: "", limit: 10_000, labels: [] };
  return {
    vertices: scanVertices(store, all).vertices,
    edges: scanEdges(store, all).edges,
    halfLives: listHalfLives(store),
    receipts: [...store.receipts],
  };
}

export async function bytesOf(snapshot) {
  const pieces = [];
  for await (const piece of snapshot.bytes()) pieces.push(piece);
  snapshot.close();
  return Buffer.concat(pieces);
}
