import { Subgraph } from "@lantern/client";
import { expect, test } from "vitest";
import { edgesOf, expectFailure, expectInvalid, keysOf, textOf } from "./answers.js";
import { throughEachDoor } from "./doors.js";

const DIAMOND = "a>b 1, a>c 3, b>c 1, b>d 4, c>d 1";

throughEachDoor("illuminate", (open) => {
  async function graph(text) {
    const { db, moveTo } = await open();
    await db.addEdges(edgesOf(text));
    const around = async (options, seeds = "a") => textOf(await db.illuminate(seeds, options));
    const tree = async (name, seeds) =>
      (await around({ step: 9, tree: name }, seeds)).split(", ").sort().join(", ");
    return { db, moveTo, around, tree };
  }

  test("gives vertices in the order reached, with values and depths", async () => {
    const { db } = await graph(DIAMOND);
    await db.putVertex("c", { name: "C" });
    const subgraph = await db.illuminate("a", { step: 2, k: 2 });
    expect(subgraph).toBeInstanceOf(Subgraph);
    expect(subgraph.vertices).toStrictEqual([
      { key: "a", value: null, type: "null", depth: 0 },
      { key: "c", value: { name: "C" }, type: "json", depth: 1 },
      { key: "b", value: null, type: "null", depth: 1 },
      { key: "d", value: null, type: "null", depth: 2 },
    ]);
    expect(subgraph.edges[0]).toStrictEqual({ tail: "a", head: "c", label: "", weight: 3 });
    expect(textOf(subgraph)).toBe("a>c 3, a>b 1, c>d 1, b>d 4, b>c 1");
  });

  test("a missing seed gives nothing; step 0 and k 0 give the seed", async () => {
    const { db } = await graph(DIAMOND);
    expect(await db.illuminate("x", { tree: "mst_cost" })).toMatchObject({
      vertices: [],
      edges: [],
    });
    for (const options of [{ step: 0 }, { k: 0 }]) {
      expect(await db.illuminate("a", options)).toMatchObject({
        vertices: [{ key: "a" }],
        edges: [],
      });
    }
  });

  test("each vertex below the step is expanded once, and edges back are kept", async () => {
    const { around } = await graph("a>b 2, a>a 1, b>a 1, b>c 1, c>d 1");
    expect(await around()).toBe("a>b 2, a>a 1");
    expect(await around({ step: 2 })).toBe("a>b 2, a>a 1, b>a 1, b>c 1");
    expect(await around({ step: Infinity, k: Infinity })).toBe("a>b 2, a>a 1, b>a 1, b>c 1, c>d 1");
  });

  test("the k best are kept, ties going to the smaller key", async () => {
    const { db, around } = await graph("a>\uffff 1, a>😀 1, a>9 1, a>10 1, a>z 2, a>low -1");
    expect(await around({ k: 4 })).toBe("a>z 2, a>10 1, a>9 1, a>😀 1");
    expect(await around({ k: 2, lightest: true })).toBe("a>low -1, a>10 1");
    await db.addEdges(Array.from({ length: 20 }, (_, i) => ({ tail: "a", head: `n${i}` })));
    expect((await db.illuminate("a")).edges).toHaveLength(10);
  });

  test("the ranking follows writes and expiry", async () => {
    const { db, moveTo, around } = await graph("a>b 1, a>c 2, a>d 3");
    await db.addEdge("a", "b", { weight: 9, ttlMs: 10 });
    await db.putVertex("d", null, { ttlMs: 20 });
    expect(await around({ k: 1 })).toBe("a>b 10");
    moveTo(10);
    expect(await around({ k: 1 })).toBe("a>d 3");
    moveTo(20);
    expect(await around({ k: 1 })).toBe("a>c 2");
  });

  test("TF-IDF chooses by, and reports, weight / log2(1 + in-degree)", async () => {
    const { around } = await graph("a>popular 3, a>rare 2, x>popular, y>popular");
    expect(await around({ k: 1 })).toBe("a>popular 3");
    expect(await around({ k: 1, tfidf: true })).toBe("a>rare 2");
    expect(await around({ tfidf: true })).toBe("a>rare 2, a>popular 1.5");
  });

  test("the four trees", async () => {
    const { tree } = await graph(DIAMOND);
    expect(await tree("spt_cost")).toBe("a>b 1, b>c 1, c>d 1");
    expect(await tree("spt_relevance")).toBe("a>b 1, a>c 3, b>d 4");
    expect(await tree("mst_cost")).toBe("a>b 1, b>c 1, c>d 1");
    expect(await tree("mst_relevance")).toBe("a>b 1, a>c 3, b>d 4");
  });

  test("the spanning trees are optimal where Prim's would not be", async () => {
    const { tree } = await graph("a>b 5, a>c 6, c>b 1, s>t 6, s>u 5, u>t 9");
    expect(await tree("mst_cost")).toBe("a>c 6, c>b 1");
    expect(await tree("spt_cost")).toBe("a>b 5, a>c 6");
    expect(await tree("mst_relevance", "s")).toBe("s>u 5, u>t 9");
  });

  test("a negative cost names its edge, and no relevance cannot be crossed", async () => {
    const { db } = await graph("a>b 2, b>neg -1, a>zero 0");
    await expectFailure(
      db.illuminate("a", { step: 2, tree: "spt_cost" }),
      "FAILED_PRECONDITION",
      '"b"',
      '"neg"',
    );
    const subgraph = await db.illuminate("a", { step: 2, tree: "spt_relevance" });
    expect([keysOf(subgraph), textOf(subgraph)]).toEqual([["a", "b"], "a>b 2"]);
  });

  test("several seeds are all at depth 0", async () => {
    const { db } = await graph("a>b, b>c");
    const { vertices } = await db.illuminate(["b", "missing", "a", "b"]);
    expect(vertices.map(({ key, depth }) => key + depth)).toEqual(["b0", "a0", "c1"]);
  });

  test("labels, direction, prefix and minWeight choose the edges before the top k", async () => {
    const { around } = await graph("a>u:1 5, a>f:1 2, a>f:2 1, a>f:3 7 likes, a>f:4 6 owns, z>a 4");
    expect(await around()).toBe("a>u:1 5, a>f:1 2, a>f:2 1");
    expect(await around({ k: 2, labels: ["owns", ""] })).toBe("a>f:4 6 owns, a>u:1 5");
    expect(await around({ k: 2, labels: "all" })).toBe("a>f:3 7 likes, a>f:4 6 owns");
    expect(await around({ labels: ["unknown"] })).toBe("");
    expect(await around({ direction: "in" })).toBe("z>a 4");
    expect(await around({ k: 3, direction: "both" })).toBe("a>u:1 5, z>a 4, a>f:1 2");
    expect(await around({ k: 1, prefix: "f:" })).toBe("a>f:1 2");
    expect(await around({ k: 1, minWeight: 2, lightest: true })).toBe("a>f:1 2");
  });

  test("bad options are named", async () => {
    const { db } = await open();
    const bad = {
      step: -1,
      k: 1.5,
      tfidf: "yes",
      tree: "mst",
      labels: [],
      direction: "up",
      minWeight: NaN,
    };
    for (const [name, value] of Object.entries(bad)) {
      await expectInvalid(db.illuminate("a", { [name]: value }), name);
    }
  });
});
