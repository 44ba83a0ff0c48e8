import { describe, expect, onTestFinished, test, vi } from "vitest";
import { Lantern } from "../embedded/lantern.js";
import { Store } from "../engine.js";
import { Documents } from "./documents.js";
import { openDocuments } from "./index.js";
import { ksuid } from "./ksuid.js";
import { applyAtOnce } from "./open-documents.js";

const ref = (gid, gtype = "t") => ({ gtype, gid });
const failsWith = (code, text = "") =>
  expect.objectContaining({ code, message: expect.stringContaining(text) });
const SEED = { identityConnections: false };
const onDocs = (name, fields) => ({ name, gtype: "t", targetDocs: true, ...fields });

function open(options = {}, documentOptions = {}) {
  const clock = { nowMs: 1_700_000_000_000 };
  const graph = new Lantern({ clock: () => clock.nowMs, autoSweep: false, ...options });
  return { clock, graph, db: openDocuments(graph, documentOptions) };
}

/** Each command waits, as in a durable journal, for a later turn of the event loop. */
function openSlow() {
  const store = new Store();
  const apply = applyAtOnce(store);
  const counts = { appended: 0 };
  const append = (command, options) => {
    counts.appended++;
    return new Promise((resolve) => setImmediate(() => resolve(apply(command, options))));
  };
  return { counts, db: new Documents(store, append), append, store };
}

const numbered = (count) =>
  Array.from({ length: count }, (_, n) => ({
    ref: ref(String(n).padStart(5, "0")),
    attributes: { n },
  }));

/** Makes every slice of work seem used up at once. */
function useTinySlices() {
  let nowMs = 0;
  const spy = vi.spyOn(performance, "now").mockImplementation(() => (nowMs += 1));
  onTestFinished(() => spy.mockRestore());
}

test("a KSUID has 27 base-62 digits, of which the time comes first", () => {
  const id = ksuid(1_507_608_047_000);
  const number = [...id].reduce((sum, digit) => {
    const value = parseInt(digit, 36) + (/[a-z]/.test(digit) ? 26 : 0);
    return sum * 62n + BigInt(value);
  }, 0n);
  expect([id.length, number >> 128n]).toEqual([27, 107_608_047n]);
  expect(new Set(Array.from({ length: 1000 }, () => ksuid(0))).size).toBe(1000);
});

describe("one graph", () => {
  test("a document made over a plain vertex keeps its edges, and illuminate sees both", async () => {
    const { graph, db } = open();
    graph.addEdge("ann", "a%3Ab:1");
    await db.docs.create([{ ref: ref("1", "a:b"), attributes: { n: 1 } }]);
    expect(graph.getVertex("a%3Ab:1").value).toEqual({ n: 1 });
    expect(graph.getEdge("ann", "a%3Ab:1").weight).toBe(1);
    expect(graph.illuminate("user:root", { labels: ["created"] }).edges).toMatchObject([
      { head: "a%3Ab:1" },
    ]);
  });

  test("graph writes leave what documents own alone, and write nothing when refused", async () => {
    const { graph, db } = open();
    await db.docs.put([{ ref: ref("1") }, { ref: ref("2") }]);
    await db.connections.put([{ ref: ref("c", "x"), from: ref("1"), to: ref("2") }]);
    const label = { label: "x" };
    const edges = [
      { tail: "p", head: "q" },
      { tail: "t:2", head: "t:1" },
    ];
    for (const write of [
      () => graph.putVertex("t:1", 1),
      () =>
        graph.putVertices([
          { key: "p", value: 1 },
          { key: "t:1", value: 1 },
        ]),
      () => graph.renewVertex("t:1", { ttlMs: 1 }),
      () => graph.deleteVertices(["t:2"]),
      () => graph.addEdge("t:1", "t:2", label),
      () => graph.putEdge("t:2", "t:1", label),
      () => graph.renewEdge("t:1", "t:2", label),
      () => graph.deleteEdge("t:1", "t:2", label),
      () => graph.addEdges(edges, label),
      () => graph.putEdges(edges, label),
    ]) {
      expect(write).toThrow(failsWith("FAILED_PRECONDITION", '"t:'));
    }
    expect(graph.getVertex("p")).toBeUndefined();
    expect(graph.putVertexIfAbsent("t:1", 1)).toBe(false);
    expect(graph.addEdge("t:1", "t:2")).toBe(1);
  });

  test("a connection's weight fades from when it was written, whatever is rebuilt", async () => {
    const { graph, db, clock } = open();
    await db.setRules({ labels: [{ label: "x", halfLifeMs: 1000 }] });
    await db.docs.put([{ ref: ref("1") }]);
    const loop = (gid) => ({
      ref: ref(gid, "x"),
      from: ref("1"),
      to: ref("1"),
      attributes: { weight: 8 },
    });
    await db.connections.put([loop("a"), loop("b")]);
    clock.nowMs += 2000;
    await db.connections.delete(ref("b", "x"));
    expect(graph.getEdge("t:1", "t:1", { label: "x" }).weight).toBeCloseTo(2);
  });

  test("deleted and expired records give all their memory back", async () => {
    const { graph, db, clock } = open();
    await db.me();
    const before = graph.stats();
    await db.docs.create(numbered(50).map((doc, n) => ({ ...doc, ttlMs: n % 2 ? 5 : undefined })));
    await db.broadcast("news", {});
    clock.nowMs += 86_400_000;
    expect(await db.docs.deleteMatches({ gtype: "t", limit: 99 })).toBe(25);
    graph.sweep();
    expect(graph.stats()).toEqual(before);
  });
});

describe("writers that meet", () => {
  test("a hundred edits of one document all count, and none is sent twice", async () => {
    const { db, counts } = openSlow();
    const trigger = "{'n': this.attributes.n + 1.0}";
    await db.setRules({ triggers: [onDocs("count", { trigger })] });
    await db.docs.put([{ ref: ref("1"), attributes: { n: -1 } }]);
    await Promise.all(Array.from({ length: 100 }, () => db.docs.edit([{ ref: ref("1") }])));
    expect([db.docs.get(ref("1")).attributes.n, counts.appended]).toEqual([100, 102]);
  });

  test("a write that another node made stale is planned again", async () => {
    const { db, store, append } = openSlow();
    const other = new Documents(store, append);
    const create = (node) => node.docs.create([{ ref: ref("1") }]);
    const outcomes = await Promise.allSettled([create(db), create(other)]);
    expect(outcomes).toMatchObject([
      { status: "fulfilled" },
      { reason: { code: "INVALID_ARGUMENT" } },
    ]);
    const edit = (node, attributes) => node.docs.edit([{ ref: ref("1"), attributes }]);
    await Promise.all([edit(db, { a: 1 }), edit(other, { b: 2 })]);
    expect(db.docs.get(ref("1")).attributes).toEqual({ a: 1, b: 2 });
  });

  test("a write cannot slip past a rule, or attach to a document, that is on its way out", async () => {
    const { db } = openSlow();
    await db.docs.put([{ ref: ref("1") }], SEED);
    const deleting = db.docs.delete(ref("1"));
    const loop = { ref: ref("c", "x"), from: ref("1"), to: ref("1") };
    await expect(db.connections.put([loop])).rejects.toThrow("no such document");
    const setting = db.setRules({ constraints: [onDocs("never", { expression: "false" })] });
    await expect(db.docs.put([{ ref: ref("2") }])).rejects.toThrow('constraint "never"');
    await Promise.all([deleting, setting]);
  });

  test("of two changes to one version of the rules, the second is refused whole", async () => {
    const { db } = openSlow();
    const { version } = db.rules();
    const first = db.setRules({ version, labels: [{ label: "a", halfLifeMs: 5 }] });
    const second = db.setRules({ version, indexes: [onDocs("all", { expression: "true" })] });
    await expect(second).rejects.toEqual(failsWith("ABORTED"));
    expect(db.rules()).toEqual(await first);
    expect((await db.setRules({ labels: [] })).version).toBe(version);
  });

  test("a write that is always stale gives up", async () => {
    const db = new Documents(new Store(), () => 0);
    await expect(db.broadcast("news", {})).rejects.toEqual(failsWith("ABORTED"));
  });
});

describe("long work", () => {
  test("a scan lets writes in, sees none of them, and stops when aborted", async () => {
    const { db } = open();
    await db.docs.put(numbered(600), SEED);
    useTinySlices();
    const controller = new AbortController();
    const counting = db.docs.aggregate({ gtype: "t", limit: 999 }, "count");
    const aborted = db.docs.search({ gtype: "t", limit: 999 }, controller).catch((error) => error);
    await new Promise(setImmediate);
    await db.docs.delete(ref("00599"));
    controller.abort("enough");
    expect([await counting, await aborted]).toEqual([600, "enough"]);
  });

  test("an index that is built during writes comes out exact", async () => {
    const { db } = open();
    await db.docs.put(numbered(600), SEED);
    useTinySlices();
    await db.setRules({
      indexes: [onDocs("even", { expression: "int(this.attributes.n) % 2 == 0" })],
    });
    for (let n = 0; n < 40; n++) {
      const { ref } = numbered(600)[(n * 211) % 600];
      await (n % 3 ? db.docs.put([{ ref, attributes: { n: n >> 1 } }], SEED) : db.docs.delete(ref));
      await new Promise(setImmediate);
    }
    const expression = "int(this.attributes.n) % 2 == 0";
    expect(await db.docs.search({ gtype: "t", index: "even", limit: 999 })).toEqual(
      await db.docs.search({ gtype: "t", expression, limit: 999 }),
    );
  });
});

describe("limits", () => {
  const nested = (depth) => (depth === 0 ? 1 : { a: nested(depth - 1) });

  test.each([
    [{ ref: ref("a\nb") }, "one line"],
    [{ ref: ref("😀".repeat(226)) }, "1 to 225"],
    [{ ref: ref("") }, "ref.gid"],
    [{ ref: ref("1", "*") }, "every gtype"],
    [{}, "ref is required"],
    [{ ref: ref("1"), attributes: [] }, "an object"],
    [{ ref: ref("1"), attributes: { a: [NaN] } }, "NaN"],
    [{ ref: ref("1"), attributes: { a: new Date() } }, "JSON"],
    [{ ref: ref("1"), attributes: { "\ud800": 1 } }, "well-formed"],
    [{ ref: ref("1"), attributes: nested(31) }, "30 deep"],
    [{ ref: ref("1"), attributes: { a: "a".repeat(2 ** 20) } }, "maxValueBytes"],
    [{ ref: ref("1"), ttlMs: -1 }, "TTL"],
    [{ ref: ref("1"), ttlMs: 1, expiresAtMs: 1 }, "not both"],
  ])("bad document %# fails its whole batch", async (doc, problem) => {
    const { db, graph } = open();
    const writing = db.docs.put([{ ref: ref("😀".repeat(225)), attributes: nested(30) }, doc]);
    await expect(writing).rejects.toEqual(failsWith("INVALID_ARGUMENT", problem));
    await expect(writing).rejects.toThrow(/^item 1: /);
    expect(graph.stats().vertices).toBe(0);
  });

  test("a page too large fails, and an aggregate over it does not", async () => {
    const { db } = open({ limits: { maxBatchItems: 3 } });
    for (const doc of numbered(4)) await db.docs.put([doc]);
    const all = { gtype: "t", limit: Infinity };
    for (const call of [
      () => db.docs.search(all),
      () => db.docs.search({ ...all, sort: "attributes.n" }),
      () => db.docs.deleteMatches(all),
    ]) {
      await expect(call()).rejects.toEqual(failsWith("RESOURCE_EXHAUSTED", "maxBatchItems"));
    }
    expect(await db.docs.aggregate(all, "sum", "attributes.n")).toBe(6);
  });

  test("stored messages are bounded by age and by size", async () => {
    const { db, clock } = open({}, { messageRetentionMs: 100, maxStoredMessageBytes: 3 * 1300 });
    const stored = async () => {
      const found = [];
      for await (const { data } of db.stream({ channel: "c", minMs: 0, maxMs: clock.nowMs - 1 }))
        found.push(data.n);
      return found;
    };
    for (let n = 0; n < 5; n++, clock.nowMs += 10)
      await db.broadcast("c", { n, pad: "a".repeat(1000) });
    expect(await stored()).toEqual([2, 3, 4]);
    clock.nowMs += 80;
    expect(await stored()).toEqual([4]);
  });

  test("a subscriber that falls behind gets what it holds, then an error, and never a gap", async () => {
    const { db } = open();
    const stream = db.stream({ channel: "c" });
    for (let n = 0; n < 40; n++) await db.broadcast("c", { n, pad: "a".repeat(1_000_000) });
    const seen = [];
    const reading = (async () => {
      for await (const { data } of stream) seen.push(data.n);
    })();
    await expect(reading).rejects.toEqual(failsWith("RESOURCE_EXHAUSTED", "fell behind"));
    expect([seen, db.subscriberCount("c")]).toEqual([[...Array(33).keys()], 0]);
  });
});
