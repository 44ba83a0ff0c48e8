import fc from "fast-check";
import { expect, test } from "vitest";
import { openDoor } from "./doors.js";

const key = fc.constantFrom("a", "b", "c", "d", "é", "");
const label = fc.constantFrom("", "x");
const options = (fields) => fc.record(fields, { requiredKeys: [] });
const lifetime = { ttlMs: fc.constantFrom(0, 10, 100, 1000, Infinity, -1) };
const edge = { ...lifetime, label, weight: fc.integer({ min: -2, max: 5 }) };
const edges = fc.array(
  fc.record({ tail: key, head: key, ...edge }, { requiredKeys: ["tail", "head"] }),
  { maxLength: 4 },
);
const value = fc.oneof(fc.jsonValue({ maxDepth: 2 }), fc.bigInt(), fc.double(), fc.uint8Array());
const direction = fc.constantFrom("out", "in", "both");
const limit = fc.nat(4);

// TF-IDF and stats are left out, as they may lag until a sweep.
const ARGUMENTS = {
  getVertex: [key],
  getVertices: [fc.array(key, { maxLength: 3 })],
  putVertex: [key, value, options(lifetime)],
  putVertexIfAbsent: [key, value, options(lifetime)],
  renewVertex: [key, options(lifetime)],
  deleteVertex: [key],
  scanVertices: [options({ prefix: key, limit })],
  getEdge: [key, key, options({ label })],
  addEdge: [key, key, options(edge)],
  putEdge: [key, key, options(edge)],
  addEdges: [edges, options(edge)],
  putEdges: [edges, options(edge)],
  renewEdge: [key, key, options({ ...lifetime, label })],
  deleteEdge: [key, key, options({ label })],
  listEdges: [key, options({ direction, limit })],
  scanEdges: [options({ contributions: fc.boolean(), limit })],
  degree: [key],
  recommend: [
    key,
    options({ limit, explain: fc.boolean(), method: fc.constantFrom("walk", "pagerank") }),
  ],
  similar: [key, options({ limit, direction, measure: fc.constantFrom("cosine", "jaccard") })],
  top: [options({ prefix: key, limit, direction })],
  paths: [key, key, options({ maxHops: limit, limit, direction })],
  cycles: [key, options({ maxHops: limit, limit })],
  illuminate: [
    key,
    options({
      step: limit,
      k: limit,
      direction,
      labels: fc.constant("all"),
      tree: fc.constantFrom("spt_cost", "mst_relevance"),
    }),
  ],
};
const call = fc.oneof(
  ...Object.entries(ARGUMENTS).map(([verb, args]) =>
    fc.tuple(fc.constant(verb), fc.tuple(...args), fc.nat(5)),
  ),
);

/** Where a cursor points depends on what has been swept, which is a matter of timing. */
const withoutCursor = (answer) => (answer?.cursor ? { ...answer, cursor: undefined } : answer);

/** Makes the calls without awaiting any, now and then letting a tick go by. */
async function outcomes(db, calls) {
  const made = [];
  for (const [verb, args, pause] of calls) {
    made.push(db[verb](...args).then(withoutCursor, ({ code, message }) => ({ code, message })));
    if (pause === 0) await new Promise(setImmediate);
  }
  return Promise.all(made);
}

test.each(["gRPC", "fetch"])(
  "any calls over %s end as they do embedded, to the letter",
  async (door) => {
    const [expected, actual] = [await openDoor("embedded"), await openDoor(door)];
    let nowMs = 0;
    const rounds = fc.tuple(fc.array(call, { minLength: 30, maxLength: 30 }), fc.nat(40));
    const property = fc.asyncProperty(rounds, async ([calls, waitMs]) => {
      nowMs += waitMs;
      for (const store of [expected, actual]) store.moveTo(nowMs);
      expect(await outcomes(actual.db, calls)).toStrictEqual(await outcomes(expected.db, calls));
    });
    // The stores carry on from round to round, so a failure cannot be shrunk.
    await fc.assert(property, { numRuns: 40, endOnFailure: true });
  },
);
