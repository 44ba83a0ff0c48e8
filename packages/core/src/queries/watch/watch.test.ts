import fc from "fast-check";
import { afterEach, expect, test, vi } from "vitest";
import { watchRequest } from "../../api/watch-request.js";
import { Lantern } from "../../embedded/lantern.js";
import { Store } from "../../store/store.js";
import * as any from "../test-support/worlds.js";
import { LINGER_MS } from "./change-feed.js";

afterEach(() => void vi.useRealTimers());

/** Every change before the put of "end". */
async function untilEnd(watch) {
  const changes = [];
  for await (const change of watch) {
    if (change.vertex?.key === "end") break;
    changes.push(change);
  }
  return changes;
}

const ttlMs = fc.constantFrom(0, 5, 20, Infinity);
const edge = fc.record({ label: fc.constantFrom("", "x"), weight: fc.nat(3), ttlMs });
const step = fc.oneof(
  fc.tuple(
    fc.constantFrom("addEdge", "putEdge", "renewEdge", "deleteEdge"),
    any.key,
    any.key,
    edge,
  ),
  fc.tuple(fc.constant("addEdge"), any.key, any.key, edge),
  fc.tuple(fc.constant("putVertex"), any.key, fc.nat(3), fc.record({ ttlMs })),
  fc.tuple(fc.constantFrom("renewVertex", "deleteVertex"), any.key, fc.record({ ttlMs })),
  fc.tuple(fc.constant("wait"), fc.nat(10)),
);

test("replaying the changes gives the store's graph, and any cursor gives the rest", async () => {
  const steps = fc.array(step, { maxLength: 60, size: "max" });
  await fc.assert(
    fc.asyncProperty(steps, fc.boolean(), fc.nat(), async (list, autoSweep, pick) => {
      let nowMs = 1;
      const db = new Lantern({ clock: () => nowMs, autoSweep });
      const watch = db.watch();
      for (const [verb, ...args] of list) {
        if (verb === "wait") nowMs += args[0];
        else db[verb](...args);
      }
      db.sweep();
      db.putVertex("end", null);
      const changes = await untilEnd(watch);
      expect(changes.map(({ sequence }) => sequence)).toEqual(changes.map((_, at) => at + 1));

      const [vertices, edges] = [new Map(), new Set()];
      const idOf = ({ tail, head, label }) => `${tail} ${head} ${label}`;
      for (const { kind, vertex, edge } of changes) {
        const isRemoval = kind === "delete" || kind === "expire";
        if (edge && isRemoval) expect(edges.delete(idOf(edge))).toBe(true);
        else if (edge) edges.add(idOf(edge));
        else if (!isRemoval) vertices.set(vertex.key, vertex);
        else {
          if (!vertex.implied) expect(vertex).toEqual(vertices.get(vertex.key));
          vertices.delete(vertex.key);
          for (const id of edges) if (id.includes(vertex.key)) edges.delete(id);
        }
      }
      const put = db
        .scanVertices()
        .vertices.filter(({ implied, key }) => !implied && key !== "end");
      expect(vertices).toEqual(new Map(put.map((vertex) => [vertex.key, vertex])));
      expect(edges).toEqual(new Set(db.scanEdges().edges.map(idOf)));

      const last = changes[pick % changes.length];
      if (last)
        expect(await untilEnd(db.watch({ after: last.cursor }))).toEqual(
          changes.slice(last.sequence),
        );
      db.close();
    }),
  );
});

test("an expiry comes within a second, with the last weight", async () => {
  vi.useFakeTimers({ now: 0 });
  using db = new Lantern();
  db.setHalfLife("", "1s");
  db.addEdge("a", "b", { weight: 100, ttlMs: 10 });
  db.addEdge("a", "b", { weight: 8, ttlMs: 2001 });
  const next = db.watch({ only: "edges" }).next();
  await vi.advanceTimersByTimeAsync(3001);
  db.close();
  expect((await next).value).toMatchObject({
    kind: "expire",
    edge: { weight: 2, expiresAt: new Date(2001) },
  });
});

test("writers have no observer before the first watch, or for long after the last", () => {
  vi.useFakeTimers();
  const { changes, graph } = new Store();
  expect(graph.hooks.observer).toBeUndefined();
  const watcher = changes.watch(watchRequest());
  const after = changes.cursor();
  vi.advanceTimersByTime(2 * LINGER_MS);
  watcher.close();
  vi.advanceTimersByTime(LINGER_MS - 1);
  changes.watch(watchRequest({ after })).close();
  vi.advanceTimersByTime(LINGER_MS);
  expect([graph.hooks.observer, changes.watcherCount, vi.getTimerCount()]).toEqual([
    undefined,
    0,
    0,
  ]);
  changes.cursor();
  expect(() => changes.watch(watchRequest({ after }))).toThrow("cannot resume");
});

test("a watcher that stalls for a million writes holds nothing, and is told", async () => {
  const store = new Store({ limits: { maxHistoryEvents: 1000 } });
  const [stalled, narrow] = [undefined, "rare"].map((prefix) =>
    store.changes.watch(watchRequest({ prefix })),
  );
  const apply = (command) => store.apply({ timeMs: store.now(), commands: [command] });
  apply(store.plan.putVertex({ key: "rare", value: 1 }));
  const thousand = store.plan.putVertices(
    Array.from({ length: 1000 }, () => ({ key: "k", value: 1 })),
  );
  for (let round = 0; round < 1000; round++) apply(thousand);

  expect(stalled.unreadCount).toBeLessThan(1100);
  expect(store.changes.watcherCount).toBe(1);
  await Promise.all([stalled.next(), narrow.next()]);
  await expect(stalled.next()).rejects.toMatchObject({ code: "RESOURCE_EXHAUSTED" });
  expect(await narrow.next()).toMatchObject({ sequence: 1_000_001, changes: [{ sequence: 1 }] });
});

test("the history is bounded in bytes too", async () => {
  using db = new Lantern({ limits: { maxHistoryBytes: 100_000 } });
  const watch = db.watch();
  await watch.ready;
  for (let n = 0; n < 5; n++) db.putVertex("k", "x".repeat(40_000));
  expect(() => db.watch({ after: watch.cursor })).toThrow("maxHistoryBytes");
  await expect(watch.next()).rejects.toThrow("fell behind");
});

test("overlapping reads come in order, and a reader's changes are its own", async () => {
  using db = new Lantern();
  const [first, second] = [db.watch(), db.watch()];
  const reads = [first.next(), first.next()];
  db.putVertex("a", Uint8Array.of(1));
  db.putVertex("b", null);
  const [a, b] = (await Promise.all(reads)).map(({ value }) => value.vertex);
  expect([a.key, b.key]).toEqual(["a", "b"]);
  a.value[0] = 9;
  expect((await second.next()).value.vertex.value).toEqual(Uint8Array.of(1));
});
