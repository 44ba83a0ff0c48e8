import { PreciseDate } from "@lantern/client";
import { expect, test } from "vitest";
import { allPages, expectInvalid, keysOf } from "./answers.js";
import { throughEachDoor } from "./doors.js";

// The value, its type, and whether the type has to be asked for.
const VALUES = [
  [null, "null"],
  [true, "boolean"],
  [false, "boolean"],
  ["", "string"],
  ['{"not": "json"}\u0000é😀', "string"],
  [new Uint8Array(), "bytes"],
  [Uint8Array.of(0, 255, 128), "bytes"],
  [new Date(0), "timestamp"],
  [new Date("0001-01-01T00:00:00Z"), "timestamp"],
  [new Date("9999-12-31T23:59:59.999Z"), "timestamp"],
  ...[0, 0.1, 5e-324, Number.MAX_VALUE, NaN, -Infinity].map((value) => [value, "float64"]),
  [Math.fround(0.1), "float32", true],
  [-(2 ** 31), "int32", true],
  [2 ** 32 - 1, "uint32", true],
  [0n, "int64"],
  [-(2n ** 63n), "int64"],
  [2n ** 63n - 1n, "int64"],
  [2n ** 64n - 1n, "uint64"],
  [1n, "uint64", true],
  [[], "json"],
  [{ b: [1, "two", null, { c: false }], a: {} }, "json"],
  [JSON.parse('{"__proto__": {"polluted": true}}'), "json"],
];

const AWKWARD_KEYS = [
  "__proto__",
  "constructor",
  "hasOwnProperty",
  "a\u0000b",
  "0",
  " ",
  "a/b?c#%2F",
  '"\\\n',
  "👩‍👩‍👧",
  "\u00e9",
  "e\u0301",
  "k".repeat(2000),
];

throughEachDoor("values and keys", (open, door) => {
  test("every type comes back as it went in, from every read", async () => {
    const { db } = await open();
    const keys = VALUES.map((_, index) => `v${100 + index}`);
    await Promise.all(
      VALUES.map(([value, type, asked], i) => db.putVertex(keys[i], value, asked ? { type } : {})),
    );
    const expected = VALUES.map(([value, type]) => [value, type]);
    const typed = (vertices) => vertices.map(({ value, type }) => [value, type]);
    expect(typed(await Promise.all(keys.map((key) => db.getVertex(key))))).toStrictEqual(expected);
    expect(typed(await db.getVertices(keys))).toStrictEqual(expected);
    expect(typed((await db.illuminate(keys)).vertices)).toStrictEqual(expected);

    const { vertices } = await db.scanVertices();
    await db.deleteVertices(keys);
    await db.putVertices(vertices);
    expect(typed((await db.scanVertices()).vertices)).toStrictEqual(expected);
  });

  test("a timestamp keeps its nanoseconds, before 1970 too", async () => {
    const { db } = await open();
    for (const nanoseconds of [1_700_000_000_123_456_789n, -1n]) {
      await db.putVertex("t", new PreciseDate(nanoseconds));
      expect((await db.getVertex("t")).value.epochNanoseconds).toBe(nanoseconds);
    }
  });

  test("a value is copied on the way in and on the way out", async () => {
    const { db } = await open();
    const [bytes, json] = [Buffer.from([1, 2]), { list: [1] }];
    const puts = [db.putVertex("bytes", bytes), db.putVertex("json", json)];
    bytes[0] = json.list[0] = 9;
    await Promise.all(puts);
    const read = async () => (await db.getVertices(["bytes", "json"])).map(({ value }) => value);
    const first = await read();
    first[0][0] = first[1].list[0] = 8;
    expect(await read()).toStrictEqual([Uint8Array.of(1, 2), { list: [1] }]);
  });

  test("what could not come back as it went in is refused", async () => {
    const { db } = await open();
    const cycle = {};
    cycle.self = cycle;
    const values = [
      undefined,
      () => {},
      new Map(),
      cycle,
      [NaN],
      { at: new Date() },
      "\ud800",
      2n ** 64n,
      new Date(NaN),
      new Date(8e15),
    ];
    for (const value of values) await expectInvalid(db.putVertex("a", value));
    await expectInvalid(db.putVertex("a", 2 ** 31, { type: "int32" }), "int32");
    await expectInvalid(db.putVertex("a", "1", { type: "float64" }), "type");
    expect(await db.getVertex("a")).toBeUndefined();
  });

  test("awkward keys and labels are ordinary", async () => {
    const { db } = await open();
    const expected = AWKWARD_KEYS.toSorted();
    for (const key of AWKWARD_KEYS) {
      const label = key;
      const [, , vertex, edge, around] = await Promise.all([
        db.putVertex(key, key),
        db.addEdges([{ tail: key, head: key, label }]),
        db.getVertex(key),
        db.getEdge(key, key, { label }),
        db.illuminate(key, { labels: [label] }),
      ]);
      expect(vertex).toMatchObject({ key, value: key });
      expect([edge, ...around.edges]).toMatchObject(Array(2).fill({ tail: key, head: key, label }));
    }
    const vertices = await allPages((cursor) => db.scanVertices({ limit: 3, cursor }));
    const edges = await allPages((cursor) => db.scanEdges({ limit: 3, cursor }));
    expect(keysOf({ vertices })).toEqual(expected);
    expect(edges.map(({ label }) => label)).toEqual(expected);
  });

  // A Connect transport decodes with protobuf-es, which drops the mark.
  test.skipIf(door.startsWith("connect-node"))(
    "a leading byte order mark and -0 are kept",
    async () => {
      const { db } = await open();
      await db.putVertices([
        { key: "\ufeffa", value: "\ufeff" },
        { key: "a", value: -0 },
      ]);
      expect((await db.scanVertices()).vertices).toMatchObject([
        { key: "a", value: -0 },
        { key: "\ufeffa", value: "\ufeff" },
      ]);
    },
  );

  test("a key must be a well-formed string, and not empty", async () => {
    const { db } = await open();
    for (const key of ["", "\udc00", 7, null, undefined]) {
      await Promise.all(
        [
          db.getVertex(key),
          db.getVertices([key]),
          db.putVertex(key, 1),
          db.renewVertex(key),
          db.deleteVertex(key),
          db.getEdge("a", key),
          db.addEdge(key, "b"),
          db.putEdges([{ tail: "a", head: key }]),
          db.renewEdge(key, "b"),
          db.deleteEdge("a", key),
          db.listEdges(key),
          db.degree(key),
          db.illuminate(key),
        ].map((call) => expectInvalid(call)),
      );
    }
    expect(await db.stats()).toMatchObject({ vertices: 0, edges: 0 });
  });
});
