import { expect, test } from "vitest";
import { edgesOf, expectFailure, expectInvalid } from "./answers.js";
import { after, throughEachDoor } from "./doors.js";

const SHOP = "ann>tea, ann>jam, bob>tea, bob>jam, bob>pie, cy>jam, cy>fig";
const keys = (items) => items.map(({ key }) => key).join(" ");
const routes = (paths) => paths.map((path) => path.keys.join(">")).join(" ");
const hop = (tail, head, weight = 1, label = "") => ({ tail, head, label, weight });

throughEachDoor("queries", (open) => {
  async function graph(text, limits?) {
    const door = await open(limits);
    await door.db.addEdges(edgesOf(text));
    return door;
  }

  test("recommend walks user→item edges backwards, and explains on request", async () => {
    const { db } = await graph("ann>tea, bob>tea 2 likes, bob>pie 2");
    expect(await db.recommend("ann")).toStrictEqual({
      items: [{ key: "pie", score: 1 }],
      truncated: false,
    });
    const edges = [hop("ann", "tea"), hop("bob", "tea", 2, "likes"), hop("bob", "pie", 2)];
    expect((await db.recommend("ann", { explain: true })).items).toStrictEqual([
      { key: "pie", score: 1, paths: [{ keys: ["ann", "tea", "bob", "pie"], edges, strength: 1 }] },
    ]);
    expect((await db.recommend("ann", { labels: [""] })).items).toEqual([]);
  });

  test("recommend takes its options", async () => {
    const { db } = await graph(SHOP);
    const items = async (options, seeds = "ann") =>
      keys((await db.recommend(seeds, options)).items);
    expect(await items()).toBe("pie fig");
    expect(await items({ limit: 1 })).toBe("pie");
    expect(await items({ prefix: "f" })).toBe("fig");
    expect(await items({ exclude: ["pie", "unknown"] })).toBe("fig");
    expect(await items({ includeKnown: true, popularityPenalty: 0 })).toBe("jam pie tea fig");
    expect(await items({ method: "pagerank" })).toBe("bob cy pie fig");
    expect(await items({}, ["tea", "pie"])).toBe("jam");
    expect(await items({}, "nobody")).toBe("");
  });

  test("a budget, or the work limit, cuts an answer short and says so", async () => {
    const { db } = await graph(`${SHOP}, fig>ann`, { maxExaminedEdges: 10 });
    expect(await db.recommend("ann")).toMatchObject({ truncated: true });
    expect(await db.recommend("ann", { budget: 0 })).toEqual({ items: [], truncated: true });
    expect(await db.similar("ann", { budget: 1 })).toMatchObject({ truncated: true });
    expect(await db.community("ann")).toMatchObject({ truncated: true });
    expect(await db.paths("cy", "tea", { budget: 1 })).toEqual({ paths: [], truncated: true });
    expect(await db.cycles("ann", { budget: 0 })).toEqual({ cycles: [], truncated: true });
    await expectFailure(db.top(), "RESOURCE_EXHAUSTED", "maxExaminedEdges");
  });

  test("similar compares users by their items, and items by their users", async () => {
    const { db } = await graph(SHOP);
    expect(await db.similar("ann", { measure: "jaccard" })).toStrictEqual({
      items: [
        { key: "bob", score: 2 / 3 },
        { key: "cy", score: 1 / 3 },
      ],
      truncated: false,
    });
    expect(keys((await db.similar("tea")).items)).toBe("jam pie");
    expect((await db.similar("tea", { direction: "out" })).items).toEqual([]);
    expect((await db.similar("fig", { measure: "adamic_adar" })).items).toEqual([
      { key: "jam", score: 1 / Math.LN2 },
    ]);
  });

  test("community stops at the bridge", async () => {
    const { db } = await graph("a>b, b>c, c>a, c>x, x>y, y>z, z>x");
    const { members, conductance, truncated } = await db.community("a");
    expect([keys(members), truncated]).toEqual(["a c b", false]);
    expect(conductance).toBeCloseTo(1 / 7, 12);
    expect(await db.community("nobody")).toStrictEqual({
      members: [],
      conductance: 0,
      truncated: false,
    });
  });

  test("top follows decay and expiry", async () => {
    const { db, moveTo } = await open();
    await db.setHalfLife("viewed", "1s");
    await db.addEdge("u", "old", { label: "viewed", weight: 8, eventTime: after(-2000) });
    await db.addEdge("u", "new", { label: "viewed", weight: 4, ttl: "1s" });
    await db.addEdge("v", "bought", { weight: 9 });
    expect(await db.top({ label: "viewed" })).toStrictEqual([
      { key: "new", score: 4 },
      { key: "old", score: 2 },
    ]);
    expect(keys(await db.top({ direction: "out" }))).toBe("v u");
    moveTo(1000);
    expect(await db.top({ labels: ["viewed"] })).toEqual([{ key: "old", score: 1 }]);
  });

  test("paths and cycles come shortest first", async () => {
    const { db, moveTo } = await graph("a>b 5, b>c 5, c>a 5, b>a 1, a>c 1 x, a>c 2 y");
    expect(await db.paths("a", "c", { limit: 1 })).toStrictEqual({
      paths: [{ keys: ["a", "c"], edges: [hop("a", "c", 2, "y")] }],
      truncated: false,
    });
    expect(routes((await db.paths("a", "c", { minWeight: 3 })).paths)).toBe("a>b>c");
    expect(routes((await db.paths("c", "b", { direction: "in", maxHops: 1 })).paths)).toBe("c>b");
    expect(routes((await db.paths("a", "a")).paths)).toBe("a");
    expect(routes((await db.cycles("a")).cycles)).toBe("a>b>a a>c>a a>b>c>a");
    expect(routes((await db.cycles("a", { minHops: 3 })).cycles)).toBe("a>b>c>a");
    await db.renewVertex("b", { ttlMs: 1 });
    moveTo(1);
    expect(routes((await db.cycles("a")).cycles)).toBe("a>c>a");
  });

  test("awkward keys are ordinary", async () => {
    const { db } = await open();
    const ring = ["__proto__", "constructor", "a\u0000b", "0", "😀", "k".repeat(2000), "__proto__"];
    await db.addEdges(ring.slice(1).map((head, at) => ({ tail: ring[at], head, label: head })));
    expect((await db.cycles("__proto__")).cycles[0].keys).toEqual(ring);
    expect((await db.community("0")).members).toHaveLength(6);
  });

  test("a bad argument or a long answer is refused by name", async () => {
    const { db } = await graph(SHOP, { maxAnswerEdges: 3 });
    await expectInvalid(db.recommend(""), "seed");
    await expectInvalid(db.recommend("ann", { method: "magic" }), "method");
    await expectInvalid(db.recommend("ann", { exclude: "tea" }), "exclude");
    await expectInvalid(db.recommend("ann", { explain: 101 }), "explain");
    await expectInvalid(db.recommend("ann", { popularityPenalty: 2 }), "popularityPenalty");
    await expectInvalid(db.similar("ann", { limit: -1 }), "limit");
    await expectInvalid(db.top({ label: "a", labels: ["b"] }), "label");
    await expectInvalid(db.paths("ann", "tea", { minHops: 7 }), "minHops");
    await expectInvalid(db.cycles("ann", { labels: [] }), "labels");
    await expectFailure(db.top(), "RESOURCE_EXHAUSTED", "maxAnswerEdges");
    await expectFailure(
      db.recommend("ann", { explain: 1 }),
      "RESOURCE_EXHAUSTED",
      "maxAnswerEdges",
    );
  });
});
