import { expect, test } from "vitest";
import { edgesOf, expectFailure, expectInvalid, keysOf } from "./answers.js";
import { throughEachDoor } from "./doors.js";

const nested = (depth) => JSON.parse("[".repeat(depth) + "]".repeat(depth));
const star = (count) => Array.from({ length: count }, (_, i) => ({ tail: "a", head: `n${i}` }));

throughEachDoor("limits", (open, door) => {
  test("keys and labels may be 4 KiB of UTF-8", async () => {
    const { db } = await open();
    const longest = "é".repeat(2048);
    expect(await db.addEdge(longest, longest, { label: longest })).toBe(1);
    await expectInvalid(db.putVertex(`${longest}a`, 1), "maxKeyBytes is 4096");
    await expectInvalid(db.addEdge("a", "b", { label: `${longest}a` }), "maxKeyBytes");
    expect(await db.stats()).toMatchObject({ vertices: 1 });
  });

  test("values may be 1 MiB, and JSON 64 deep", async () => {
    const { db } = await open();
    const largest = "v".repeat(2 ** 20);
    await db.putVertices([
      { key: "large", value: largest },
      { key: "deep", value: nested(64) },
    ]);
    expect((await db.getVertex("large")).value === largest).toBe(true);
    await expectInvalid(db.putVertex("a", new Uint8Array(2 ** 20 + 1)), "maxValueBytes is 1048576");
    await expectInvalid(db.putVertex("a", nested(65)), "maxJsonDepth is 64");
    expect(keysOf(await db.scanVertices())).toEqual(["deep", "large"]);
  });

  test("the items of one call are limited, but not the calls of one tick", async () => {
    const { db } = await open({ maxBatchItems: 3 });
    const keys = ["w", "x", "y", "z"];
    await expectInvalid(db.addEdges(star(4)), "maxBatchItems is 3");
    await expectInvalid(db.putVertices(keys.map((key) => ({ key }))), "maxBatchItems");
    await expectInvalid(db.getVertices(keys), "maxBatchItems");
    await expectInvalid(db.deleteVertices(keys), "maxBatchItems");
    expect(await db.stats()).toMatchObject({ vertices: 0 });
    expect(await Promise.all(star(8).map(() => db.addEdge("a", "b")))).toEqual([
      1, 2, 3, 4, 5, 6, 7, 8,
    ]);
  });

  test.each(["maxAnswerEdges", "maxExaminedEdges"])(
    "a query past %s fails alone",
    async (limit) => {
      const { db } = await open({ [limit]: 20 });
      await db.addEdges([...star(50), ...edgesOf("b>c")]);
      const [large, small] = [db.illuminate("a", { k: 50 }), db.illuminate("b")];
      await expectFailure(large, "RESOURCE_EXHAUSTED", `${limit} is 20`);
      expect(keysOf(await small)).toEqual(["b", "c"]);
    },
  );

  test("the size of an answer is limited for each call, and not for a tick", async () => {
    const { db } = await open({ maxAnswerBytes: 2500 });
    const keys = ["a", "b", "c", "d", "e", "f", "g"];
    await db.putVertices(keys.map((key) => ({ key, value: key.repeat(1000) })));
    await expectFailure(db.getVertices(keys), "RESOURCE_EXHAUSTED", "maxAnswerBytes is 2500");
    const calls = [db.deleteVertex("g"), ...keys.map((key) => db.getVertex(key))];
    const deleted = Promise.all(calls.slice(0, 2)).then(() => db.deleteVertices(keys));
    const [, ...vertices] = await Promise.all(calls);
    expect(vertices.map((vertex) => vertex?.key)).toEqual([...keys.slice(0, 6), undefined]);
    expect(await deleted).toBe(6);
  });

  test("a read that a full batch had no room for never sees a later write", async () => {
    const { db } = await open({ maxAnswerBytes: 2500 });
    await db.putVertex("a", "a".repeat(1000));
    const reads = Array.from({ length: 4 }, () => db.getVertex("a").catch(({ code }) => code));
    expect(await db.deleteVertex("a")).toBe(true);
    const found = { key: "a" };
    const last = door === "embedded" ? found : "RESOURCE_EXHAUSTED";
    expect(await Promise.all(reads)).toMatchObject([found, found, found, last]);
  });

  test("calls that are not awaited take effect in order, and fail alone", async () => {
    const { db } = await open();
    const calls = [
      db.putVertex("a", 1),
      db.getVertex("a"),
      db.putVertex("", 2),
      db.deleteVertex("a"),
      db.getVertex("a"),
    ];
    expect(await Promise.allSettled(calls)).toMatchObject([
      { status: "fulfilled" },
      { value: { value: 1 } },
      { reason: { code: "INVALID_ARGUMENT" } },
      { value: true },
      { status: "fulfilled", value: undefined },
    ]);
  });
});
