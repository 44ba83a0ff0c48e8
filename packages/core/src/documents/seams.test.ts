// Documents beside the store's other features.
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { Lantern } from "../embedded/lantern.js";
import { Store } from "../engine.js";
import { Documents } from "./documents.js";
import { openDocuments } from "./index.js";
import { applyAtOnce } from "./open-documents.js";

const ref = (gid, gtype = "t") => ({ gtype, gid });
const onDocs = (name, expression) => ({ name, gtype: "t", targetDocs: true, expression });
const SEED = { identityConnections: false };

function open() {
  const clock = { nowMs: 1_700_000_000_000 };
  const graph = new Lantern({ clock: () => clock.nowMs, autoSweep: false });
  return { clock, graph, db: openDocuments(graph) };
}

/** Makes every slice of work seem used up at once. */
function useTinySlices() {
  let nowMs = 0;
  const spy = vi.spyOn(performance, "now").mockImplementation(() => (nowMs += 5));
  onTestFinished(() => spy.mockRestore());
}

describe("when the store adopts a snapshot", () => {
  async function storeWith(rules, attributes) {
    const store = new Store();
    const db = new Documents(store, applyAtOnce(store));
    await db.setRules(rules);
    await db.docs.put([{ ref: ref("1"), attributes }], SEED);
    return { store, db };
  }

  test.each(["state", "news"])("a stream of %s fails, and has no silent gap", async (channel) => {
    const [{ store, db }, other] = [await storeWith({}, {}), await storeWith({}, {})];
    const stream = db.stream({ channel });
    await db.broadcast("news", {});
    await db.docs.delete(ref("1"));
    store.adopt(other.store);
    expect(db.subscriberCount(channel)).toBe(0);
    expect((await stream.next()).value.channel).toBe(channel);
    await expect(stream.next()).rejects.toMatchObject({ code: "OUT_OF_RANGE" });
  });

  test("the indexes let go of the old records, and are built before anyone asks", async () => {
    const rules = { indexes: [onDocs("all", "true")] };
    const [{ store, db }, other] = [await storeWith(rules, {}), await storeWith(rules, { n: 2 })];
    other.db.close();
    const { docs } = other.store.graph.documents;
    const view = vi.spyOn(docs.byRef, "view");
    store.adopt(other.store);
    expect(view).toHaveBeenCalledOnce();
    const { items } = await db.docs.search({ gtype: "t", index: "all", limit: 9 });
    expect(items).toMatchObject([{ attributes: { n: 2 } }]);
  });

  test("a write under way is planned again, though the versions happen to agree", async () => {
    const { store, db } = await storeWith({}, { old: true });
    const stamp = { ...onDocs("stamp", ""), trigger: "{'stamped': true}" };
    const other = await storeWith({ triggers: [stamp] }, { restored: true });
    const editing = db.docs.edit([{ ref: ref("1"), attributes: { n: 1 } }], SEED);
    store.adopt(other.store);
    await editing;
    expect(db.docs.get(ref("1")).attributes).toEqual({ restored: true, stamped: true, n: 1 });
  });
});

test("a connection that is older than its label's half-life fades from when that was set", async () => {
  const { graph, db, clock } = open();
  await db.docs.put([{ ref: ref("1") }]);
  const ends = { from: ref("1"), to: ref("1"), attributes: { weight: 8 } };
  await db.connections.put(["a", "b"].map((gid) => ({ ref: ref(gid, "x"), ...ends })));
  clock.nowMs += 60_000;
  graph.setHalfLife("x", "1s");
  clock.nowMs += 1000;
  const weight = () => graph.getEdge("t:1", "t:1", { label: "x" }).weight;
  expect(weight()).toBeCloseTo(8);
  await db.connections.delete(ref("b", "x"));
  expect(weight()).toBeCloseTo(4);
});

test("state tells of one write's changes in the order that they took effect", async () => {
  const { db } = open();
  const stream = db.stream({ channel: "state" });
  await db.docs.put([{ ref: ref("1") }, { ref: ref("1"), expiresAtMs: 1 }], SEED);
  const messages = [await stream.next(), await stream.next()];
  expect(messages.map(({ value }) => value.data)).toEqual([
    { ref: ref("1"), attributes: {} },
    ref("1"),
  ]);
});

describe("giving up", () => {
  test("a stream can be left before its first read, and during one", async () => {
    const { db } = open();
    const [unread, waiting] = [db.stream({ channel: "c" }), db.stream({ channel: "c" })];
    const read = waiting.next();
    const leaving = [unread.return(), waiting.return()];
    expect(db.subscriberCount("c")).toBe(0);
    expect(await Promise.all([read, ...leaving])).toMatchObject(Array(3).fill({ done: true }));
  });

  test("a write whose signal has aborted is not made", async () => {
    const { db } = open();
    const signal = AbortSignal.abort("enough");
    await expect(db.docs.put([{ ref: ref("1") }], { signal })).rejects.toBe("enough");
    expect(db.docs.has(ref("1"))).toBe(false);
  });

  test("a search stops waiting for an index when it is aborted", async () => {
    const { db } = open();
    const docs = Array.from({ length: 50 }, (_, n) => ({ ref: ref(`${n}`) }));
    await db.docs.put(docs, SEED);
    useTinySlices();
    await db.setRules({ indexes: [onDocs("all", "true")] });
    const controller = new AbortController();
    const filter = { gtype: "t", index: "all", limit: 1 };
    const aborted = db.docs.search(filter, controller).catch((error) => error);
    controller.abort("enough");
    expect(await Promise.race([aborted, new Promise(setImmediate)])).toBe("enough");
    expect((await db.docs.search(filter)).items).toHaveLength(1);
  });
});

test.each([
  [{ labels: [{ label: "x", halfLifeMs: "5" }] }, "halfLifeMs must be a number"],
  [{ labels: [{ label: 7, halfLifeMs: 5 }] }, "label must be a string"],
  [{ labels: { x: 5 } }, "labels must be an array"],
  [{ labels: [null] }, "must be an object"],
  [{ indexes: [null] }, "must be an object"],
  [undefined, "rules is required"],
])("the rules %j are refused", async (rules, problem) => {
  await expect(open().db.setRules(rules)).rejects.toMatchObject({
    code: "INVALID_ARGUMENT",
    message: expect.stringContaining(problem),
  });
});
