import { expect, test } from "vitest";
import { allPages, expectInvalid, keysOf } from "./answers.js";
import { after, throughEachDoor } from "./doors.js";

const YEAR_MS = 365 * 86_400_000;

throughEachDoor("vertices", (open) => {
  test("put, get and delete", async () => {
    const { db } = await open();
    expect(await db.getVertex("a")).toBeUndefined();
    expect(await db.putVertex("a", "A")).toBeUndefined();
    expect(await db.getVertex("a")).toStrictEqual({
      key: "a",
      value: "A",
      type: "string",
      expiresAt: after(YEAR_MS),
      implied: false,
    });
    expect([await db.deleteVertex("a"), await db.deleteVertex("a")]).toEqual([true, false]);
    expect(await db.getVertex("a")).toBeUndefined();
  });

  test("each way to give a lifetime", async () => {
    const { db } = await open();
    for (const [lifetime, expiresAt] of [
      [{ ttl: "1h30m" }, after(5_400_000)],
      [{ ttlMs: 250 }, after(250)],
      [{ expiresAt: after(7) }, after(7)],
      [{ expiresAt: after(8).getTime() }, after(8)],
      [{ ttl: "never" }, null],
      [{ ttlMs: Infinity }, null],
      [{ expiresAt: null }, null],
    ]) {
      await db.putVertex("a", 1, lifetime);
      expect((await db.getVertex("a")).expiresAt).toEqual(expiresAt);
    }
  });

  test("at its deadline, a vertex is gone from every read", async () => {
    const { db, moveTo } = await open();
    await db.putVertex("a", 1, { ttlMs: 1000 });
    await db.putVertex("b", 1, { ttl: "never" });
    await db.addEdge("b", "a");
    moveTo(999);
    expect(keysOf(await db.illuminate("b"))).toEqual(["b", "a"]);
    moveTo(1000);
    expect(await db.getVertex("a")).toBeUndefined();
    expect(await db.getVertices(["a"])).toEqual([undefined]);
    expect(await db.getEdge("b", "a")).toBeUndefined();
    expect(keysOf(await db.scanVertices())).toEqual(["b"]);
    expect(keysOf(await db.illuminate("b"))).toEqual(["b"]);
    expect((await db.listEdges("b")).edges).toEqual([]);
    expect((await db.scanEdges()).edges).toEqual([]);
    expect(await db.degree("b")).toEqual({ in: 0, out: 0 });
    expect([await db.renewVertex("a"), await db.deleteVertex("a")]).toEqual([false, false]);
  });

  test("a put replaces the value and the deadline, and keeps the edges", async () => {
    const { db } = await open();
    await db.putVertex("a", 1, { ttl: "1h" });
    await db.addEdge("a", "b", { weight: 2 });
    await db.putVertex("a", "two", { ttlMs: 5 });
    expect(await db.getVertex("a")).toMatchObject({ value: "two", expiresAt: after(5) });
    expect(await db.getEdge("a", "b")).toMatchObject({ weight: 2 });
  });

  test.each([
    ["deleted", ({ db }) => db.deleteVertex("b")],
    ["put with a past deadline", ({ db }) => db.putVertex("b", 2, { expiresAt: after(-1) })],
    ["put with no time to live", ({ db }) => db.putVertex("b", 2, { ttlMs: 0 })],
    ["expired", ({ moveTo }) => moveTo(2000)],
  ])("a vertex that is %s takes its edges for good", async (_, remove) => {
    const { db, moveTo } = await open();
    await db.putVertex("b", 1, { ttl: "1s" });
    await db.addEdge("a", "b", { ttl: "60s" });
    await db.addEdge("b", "c", { ttl: "60s", label: "x" });
    await remove({ db, moveTo });
    expect(keysOf(await db.scanVertices())).toEqual(["a", "c"]);
    await db.putVertex("b", 3);
    expect((await db.scanEdges()).edges).toEqual([]);
    expect(await db.addEdge("a", "b")).toBe(1);
  });

  test("an implied vertex lives as long as the edge writes that touched it, until it is put", async () => {
    const { db } = await open();
    await db.addEdge("a", "b", { ttlMs: 10 });
    await db.putEdge("c", "a", { ttlMs: 30 });
    await db.addEdge("a", "d", { ttlMs: 20 });
    await db.deleteEdge("c", "a");
    expect(await db.getVertex("a")).toStrictEqual({
      key: "a",
      value: null,
      type: "null",
      expiresAt: after(30),
      implied: true,
    });
    await db.putVertex("a", null, { ttlMs: 15 });
    await db.addEdge("a", "b", { ttlMs: 99 });
    expect(await db.getVertices(["a", "b"])).toMatchObject([
      { expiresAt: after(15), implied: false },
      { expiresAt: after(99), implied: true },
    ]);
  });

  test("put if absent", async () => {
    const { db, moveTo } = await open();
    await db.addEdge("implied", "x");
    const puts = [1, 2].map((value) => db.putVertexIfAbsent("a", value, { ttlMs: 10 }));
    expect(await Promise.all([...puts, db.putVertexIfAbsent("implied", 1)])).toEqual([
      true,
      false,
      false,
    ]);
    expect((await db.getVertex("a")).value).toBe(1);
    moveTo(10);
    expect(await db.putVertexIfAbsent("a", 3)).toBe(true);
  });

  test("a renewal keeps the value, and edge writes no longer extend it", async () => {
    const { db, moveTo } = await open();
    await db.putVertex("a", "A", { ttlMs: 10 });
    await db.addEdge("b", "c", { ttlMs: 10 });
    moveTo(5);
    for (const key of ["a", "b"]) expect(await db.renewVertex(key, { ttlMs: 20 })).toBe(true);
    await db.addEdge("a", "b", { ttl: "1h" });
    expect(await db.getVertices(["a", "b"])).toMatchObject([
      { value: "A", expiresAt: after(25) },
      { value: null, expiresAt: after(25) },
    ]);
  });

  test("many at a time", async () => {
    const { db } = await open();
    const vertices = new Set([
      { key: "a", value: 1 },
      { key: "b", ttlMs: 5 },
      { key: "a", value: 2 },
    ]);
    await db.putVertices(vertices, { ttl: "1s" });
    await db.putVertices([]);
    const a = { key: "a", value: 2, expiresAt: after(1000) };
    expect(await db.getVertices(["x", "b", "a", "y", "a"])).toMatchObject([
      undefined,
      { key: "b", value: null, expiresAt: after(5) },
      a,
      undefined,
      a,
    ]);
    expect(await db.getVertices([])).toEqual([]);
    expect(await db.deleteVertices(["a", "x", "b", "a"])).toBe(2);
  });

  test("a write of many is refused whole", async () => {
    const { db } = await open();
    await db.putVertex("kept", 1);
    await expectInvalid(db.putVertices([{ key: "a" }, { key: "" }]), "item 1", "empty");
    await expectInvalid(db.putVertices([{ key: "a" }, { key: "b", ttl: "soon" }]), "item 1");
    await expectInvalid(db.deleteVertices(["kept", ""]), "empty");
    expect(keysOf(await db.scanVertices())).toEqual(["kept"]);
  });

  test("a scan pages through a prefix in JavaScript's string order", async () => {
    const { db } = await open();
    const keys = ["u:", "u:10", "u:9", "u:Z", "u:a", "u:😀", "u:\uffff"];
    await db.putVertices(["u", "u;", ...keys.toReversed()].map((key) => ({ key })));
    const vertices = await allPages(async (cursor) => {
      const page = await db.scanVertices({ prefix: "u:", limit: 2, cursor });
      expect(page.vertices.length).toBeLessThanOrEqual(2);
      return page;
    });
    expect(keysOf({ vertices })).toEqual(keys);
    expect(await db.scanVertices({ prefix: "x" })).toEqual({ vertices: [], cursor: undefined });
  });
});
