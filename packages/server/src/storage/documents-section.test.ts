import { Documents } from "@lantern/core/internal/documents";
import { expect, test } from "vitest";
import { doc, link, ref, rule } from "../test-support/document-server.js";
import { bytesOf, contentsOf, storeAt } from "../test-support/histories.js";
import { digestOf } from "./digest.js";
import { decodeEntry, encodeEntry } from "./entry-codec.js";
import { loadSnapshot } from "./load-snapshot.js";
import { Snapshot } from "./snapshot.js";

/** A store with one of everything, and the entries that made it, as bytes. */
async function populated() {
  const store = storeAt({ sweepOnWrite: false });
  const entries = [];
  const apply = (commands, laterMs = 0) => {
    const entry = { timeMs: store.now() + laterMs, commands, idempotency: undefined };
    entries.push(encodeEntry(entry));
    expect(decodeEntry(entries.at(-1))).toEqual(entry);
    let outcome;
    store.apply(entry, (_, applied) => (outcome = applied));
    return outcome;
  };
  const db = new Documents(store, (command) => apply([command]));
  await db.setRules({
    authorizers: [{ name: "a", method: "/m", expression: "true", targetResponses: true }],
    constraints: [rule("c", { expression: "true" })],
    indexes: [rule("i", { expression: "this.attributes.n > 1" })],
    triggers: [rule("t", { expression: "true", trigger: "{'id': uuid()}" })],
    labels: [{ label: "x", halfLifeMs: 100 }],
  });
  await db.docs.put([..."abcd"].map((gid, n) => ({ ...doc(gid, { n }), ttlMs: [5, 50][n] })));
  await db.connections.put([
    link("1", "a", "b"),
    link("2", "b", "c", { directed: false, attributes: { weight: 0.5 }, ttlMs: 40 }),
    link("3", "c", "d"),
    link("4", "c", "c"),
    link("5", "c", "b"),
  ]);
  await db.docs.delete(ref("d"));
  await db.connections.delete(ref("4", "x"));
  await db.broadcast("news", { é: 1 }, { method: "/m" });
  apply([], 10);
  return { store, db, entries, apply };
}

async function answersOf(db) {
  const all = { gtype: "*", limit: 99 };
  return {
    rules: db.rules(),
    types: [db.docs.types(), db.connections.types()],
    docs: await db.docs.search(all),
    indexed: await db.docs.search({ ...all, index: "i" }),
    connections: await db.connections.search(all),
    undirected: await db.connectionsTo(ref("b"), all),
    message: await db.stream({ channel: "news", minMs: 0, maxMs: 1001 }).next(),
  };
}

test("a replica that replays the entries and sweeps has the same digest", async () => {
  const { store, entries } = await populated();
  const replica = storeAt();
  for (const bytes of entries) replica.apply(decodeEntry(bytes));
  while (replica.sweep(100));
  expect(await digestOf(replica)).toBe(await digestOf(store));
});

test("a snapshot holds its instant, and later entries apply to it alike", async () => {
  const { store, db, entries, apply } = await populated();
  const [answers, contents, digest] = [
    await answersOf(db),
    contentsOf(store),
    await digestOf(store),
  ];
  const snapshot = new Snapshot(store, 0);
  entries.length = 0;
  await db.docs.put([doc("a"), doc("d")]);
  await db.connections.edit([{ ref: ref("5", "x"), attributes: { weight: 3 } }]);
  await db.docs.delete(ref("c"));
  await db.setRules({ indexes: [] });
  apply([], 100);
  while (store.sweep(100));

  const { state } = await loadSnapshot([await bytesOf(snapshot)]);
  const restored = storeAt();
  const restoredDb = new Documents(restored, () => 0);
  restored.adopt(state);
  expect([await answersOf(restoredDb), contentsOf(restored), await digestOf(restored)]).toEqual([
    answers,
    contents,
    digest,
  ]);
  expect(() => restored.plan.deleteVertices(["t:b"])).toThrow("is a document");
  for (const bytes of entries) restored.apply(decodeEntry(bytes));
  expect(await digestOf(restored)).toBe(await digestOf(store));
});

test("a snapshot whose document has no vertex is refused", async () => {
  const { store } = await populated();
  store.graph.vertices.remove(store.graph.vertices.findLive("t:c", 0), "delete");
  const loading = loadSnapshot([await bytesOf(new Snapshot(store, 0))]);
  await expect(loading).rejects.toMatchObject({ code: "DATA_LOSS" });
});
