import { expect, test } from "vitest";
import { allPages, edgesOf, expectInvalid, textOf } from "./answers.js";
import { after, throughEachDoor } from "./doors.js";

const HOUR_MS = 3_600_000;

throughEachDoor("edges", (open) => {
  test("adds accumulate, and each expires by itself", async () => {
    const { db, moveTo } = await open();
    expect(await db.addEdge("a", "b", { ttlMs: 20 })).toBe(1);
    expect(await db.addEdge("a", "b", { weight: 2.5, ttlMs: 10 })).toBe(3.5);
    expect(await db.getEdge("a", "b")).toStrictEqual({
      tail: "a",
      head: "b",
      label: "",
      weight: 3.5,
      expiresAt: after(20),
    });
    expect(await db.getEdge("b", "a")).toBeUndefined();
    moveTo(10);
    expect((await db.getEdge("a", "b")).weight).toBe(1);
    moveTo(20);
    expect(await db.getEdge("a", "b")).toBeUndefined();
  });

  test("weights do not drift", async () => {
    const { db, moveTo } = await open();
    await db.addEdge("a", "b", { weight: 1e16, ttlMs: 10 });
    await db.addEdge("a", "b", { weight: 1, ttl: "never" });
    moveTo(10);
    expect(await db.getEdge("a", "b")).toMatchObject({ weight: 1, expiresAt: null });
  });

  test("a put replaces every contribution, and deletes if its deadline is past", async () => {
    const { db } = await open();
    await db.addEdges(edgesOf("a>b 1, a>b 2"), { ttl: "never" });
    expect(await db.putEdge("a", "b", { weight: 7, ttlMs: 5 })).toBeUndefined();
    expect(await db.getEdge("a", "b")).toMatchObject({ weight: 7, expiresAt: after(5) });
    await db.putEdge("a", "b", { expiresAt: after(-1) });
    expect(await db.getEdge("a", "b")).toBeUndefined();
  });

  test("zero weights, negative weights and self-loops are edges", async () => {
    const { db } = await open();
    await db.addEdges(edgesOf("a>a 2, a>b 3, a>b -3, a>c -1"));
    expect(await db.addEdge("a", "d", { weight: 0 })).toBe(0);
    expect(textOf(await db.listEdges("a"))).toBe("a>a 2, a>b 0, a>c -1, a>d 0");
    expect(await db.degree("a")).toStrictEqual({ in: 1, out: 4 });
  });

  test("labels make separate edges", async () => {
    const { db } = await open();
    await db.addEdges(edgesOf("a>b 1, a>b 2 likes, a>b 3 owns"));
    expect(await db.addEdge("a", "b", { label: "likes" })).toBe(3);
    expect(await db.getEdge("a", "b", { label: "hates" })).toBeUndefined();
    expect(await db.degree("b", { labels: ["", "owns"] })).toEqual({ in: 2, out: 0 });
    const remove = () => db.deleteEdge("a", "b", { label: "owns" });
    expect([await remove(), await remove()]).toEqual([true, false]);
    expect(textOf(await db.scanEdges())).toBe("a>b 1, a>b 3 likes");
  });

  test("a renewal gives the live contributions one deadline", async () => {
    const { db, moveTo } = await open();
    await db.addEdges([1, 10, 20].map((ttlMs) => ({ tail: "a", head: "b", weight: ttlMs, ttlMs })));
    moveTo(5);
    expect(await db.renewEdge("a", "b", { ttlMs: 95 })).toBe(true);
    expect(await db.renewEdge("a", "b", { label: "other" })).toBe(false);
    moveTo(99);
    expect(await db.getEdge("a", "b")).toMatchObject({ weight: 30, expiresAt: after(100) });
  });

  test("many at a time, with the options standing in for what an edge leaves out", async () => {
    const { db } = await open();
    function* edges() {
      yield { tail: "a", head: "b" };
      yield { tail: "a", head: "c", weight: 0, label: "", expiresAt: null };
      yield { tail: "a", head: "b", weight: 5, ttlMs: 7 };
    }
    const shared = { weight: 2, label: "x", ttl: "1s" };
    const zero = { head: "c", label: "", weight: 0, expiresAt: null };
    await db.addEdges(edges(), shared);
    await db.addEdges([]);
    expect((await db.listEdges("a")).edges).toMatchObject([
      { label: "x", weight: 7, expiresAt: after(1000) },
      zero,
    ]);
    await db.putEdges(edges(), shared);
    expect((await db.listEdges("a")).edges).toMatchObject([
      { label: "x", weight: 5, expiresAt: after(7) },
      zero,
    ]);
  });

  test("a bad write is refused whole", async () => {
    const { db } = await open();
    await expectInvalid(db.addEdges(edgesOf("a>b 1, a>c Infinity")), "item 1", "finite");
    await expectInvalid(db.putEdges([{ tail: "a", head: "b" }, null]), "item 1");
    for (const options of [
      2,
      { weight: NaN },
      { weight: -Infinity },
      { weight: "1" },
      { ttl: 60 },
      { ttlMs: -1 },
      { ttlMs: 1, expiresAt: 1 },
      { label: 1 },
    ]) {
      await expectInvalid(db.addEdge("a", "b", options));
    }
    expect(await db.stats()).toMatchObject({ vertices: 0, edges: 0 });
  });

  test("a vertex's edges are listed in pages, by the other end and then by label", async () => {
    const { db } = await open();
    await db.addEdges(edgesOf("m>z 1, m>b 2 y, m>b 3 x, c>m 4, a>m 5 x, a>z 6"));
    const list = async (options) =>
      textOf({
        edges: await allPages((cursor) => db.listEdges("m", { ...options, limit: 2, cursor })),
      });
    expect(await list()).toBe("m>b 3 x, m>b 2 y, m>z 1");
    expect(await list({ direction: "in" })).toBe("a>m 5 x, c>m 4");
    expect(await list({ direction: "both" })).toBe("a>m 5 x, m>b 3 x, m>b 2 y, c>m 4, m>z 1");
    expect(await list({ direction: "both", labels: ["x"] })).toBe("a>m 5 x, m>b 3 x");
    expect(await db.listEdges("missing")).toEqual({ edges: [], cursor: undefined });
    expect(await db.degree("missing")).toEqual({ in: 0, out: 0 });
    await expectInvalid(db.listEdges("m", { cursor: "nonsense" }), "cursor");
  });

  test("scans restore a store exactly", async () => {
    const [{ db }, { db: copy }] = [await open(), await open()];
    await db.putVertex("u:1", { name: "Ada" }, { ttl: "never" });
    await db.addEdges(edgesOf("u:2>f 1, u:1>g 2 x, u:1>f 3, f>u:1 4"), { ttlMs: 10 });
    await db.addEdge("u:1", "f", { weight: 5, ttlMs: 20 });
    expect(textOf(await db.scanEdges({ prefix: "u:" }))).toBe("u:1>f 8, u:1>g 2 x, u:2>f 1");
    expect(textOf(await db.scanEdges({ labels: ["x"] }))).toBe("u:1>g 2 x");
    const dump = async (from) => ({
      vertices: await allPages((cursor) => from.scanVertices({ cursor })),
      edges: await allPages((cursor) => from.scanEdges({ contributions: true, limit: 1, cursor })),
    });
    const original = await dump(db);
    expect(original.edges).toHaveLength(5);
    await copy.putVertices(original.vertices);
    await copy.addEdges(original.edges);
    expect(await dump(copy)).toStrictEqual(original);
    expect(await copy.stats()).toStrictEqual({
      vertices: 4,
      edges: 4,
      contributions: 5,
      labels: expect.any(Number),
      usedBytes: expect.any(Number),
      sweepLagMs: 0,
    });
  });

  test("a half-life fades one label, from the time of each event", async () => {
    const { db, moveTo } = await open();
    const weightOf = async (head, label) => (await db.getEdge("a", head, { label })).weight;
    await db.addEdges(edgesOf("a>b 8 views, a>b 8"));
    expect(await db.setHalfLife("views", "1h")).toBeUndefined();
    await db.addEdge("a", "c", { label: "views", weight: 8, eventTime: after(-HOUR_MS) });
    expect(await db.halfLives()).toStrictEqual([{ label: "views", halfLifeMs: HOUR_MS }]);
    moveTo(2 * HOUR_MS);
    expect(await weightOf("b", "views")).toBeCloseTo(2, 9);
    expect(await weightOf("c", "views")).toBeCloseTo(1, 9);
    expect(await weightOf("b", "")).toBe(8);
    await db.setHalfLife("views", "never");
    moveTo(9 * HOUR_MS);
    expect(await weightOf("b", "views")).toBeCloseTo(2, 9);
    expect(await db.halfLives()).toEqual([]);
    await expectInvalid(db.setHalfLife("views", "0s"), "half-life");
  });
});
