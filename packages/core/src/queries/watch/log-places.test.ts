import fc from "fast-check";
import { expect, test } from "vitest";
import { watchStore } from "../../embedded/watch-store.js";
import { Store } from "../../store/store.js";
import * as any from "../test-support/worlds.js";

/** A store that applies a log's messages, as a cluster's node does. */
function node(options = {}) {
  const store = new Store({ clock: () => 0, ...options });
  const progress = { sequence: 0, isApplying: false };
  store.changes.log = { id: "LOG", progress, onWatch() {} };
  const apply = (entry, onApplied) => {
    progress.isApplying = true;
    store.apply(entry, onApplied);
    Object.assign(progress, { sequence: progress.sequence + 1, isApplying: false });
  };
  const watch = (after) => watchStore(store, { after });
  return { store, apply, watch, cursor: () => store.changes.cursor() };
}

const { plan } = new Store();
const puts = (keys) => ({
  timeMs: 0,
  commands: [...keys].map((key) => plan.putVertex({ key, value: 1 })),
});

/** Every change before the put of "$". */
async function untilEnd(watch) {
  const changes = [];
  for await (const change of watch) {
    if (change.vertex?.key === "$") break;
    changes.push(change);
  }
  return changes;
}

const writes = (changes) =>
  changes
    .filter(({ kind }) => kind !== "expire")
    .map(({ kind, time, vertex, edge, added }) => ({ kind, time, vertex, edge, added }));

const step = fc.record({
  verb: fc.constantFrom(
    "addEdge",
    "putEdge",
    "renewEdge",
    "deleteEdge",
    "putVertex",
    "renewVertex",
  ),
  tail: any.key,
  head: any.key,
  ttlMs: fc.constantFrom(0, 5, 20, 1000),
});
const message = fc.record({
  waitMs: fc.nat(10),
  steps: fc.array(step, { maxLength: 4 }),
  sweeps: fc.nat(7),
});

test("a watch that hops between nodes, which sweep at different times, sees each write once", async () => {
  const messages = fc.array(message, { maxLength: 30, size: "max" });
  await fc.assert(
    fc.asyncProperty(messages, fc.array(fc.nat(6), { maxLength: 8 }), async (log, hops) => {
      const nodes = [true, false, false].map((sweepOnWrite) => node({ sweepOnWrite }));
      const [start] = nodes.map(({ cursor }) => cursor());
      let timeMs = 1;
      const planner = new Store({ clock: () => timeMs }).plan;
      const commandOf = ({ verb, tail, head, ttlMs }) => {
        const request = { key: tail, value: 1, tail, head, label: "", weight: 1, ttlMs };
        const isWrite = verb === "addEdge" || verb === "putEdge";
        return isWrite ? planner.writeEdge(verb, request) : planner[verb](request);
      };
      for (const { waitMs, steps, sweeps } of log) {
        timeMs += waitMs;
        const entry = { timeMs, commands: steps.map(commandOf) };
        nodes.forEach(({ apply, store }, index) => {
          apply(entry);
          if (sweeps & (1 << index)) store.sweep(1000);
        });
      }
      for (const { apply } of nodes) apply(puts("$"));

      const seen = [];
      for (const [hop, count] of [...hops, Infinity].entries()) {
        const rest = await untilEnd(nodes[(hop + 1) % 3].watch(seen.at(-1)?.cursor ?? start));
        seen.push(...rest.slice(0, count));
      }
      expect(writes(seen)).toEqual(writes(await untilEnd(nodes[0].watch(start))));
      expect(seen.map(({ sequence }) => sequence)).toEqual(seen.map((_, index) => index + 1));
      for (const { store } of nodes) store.changes.stop();
    }),
  );
});

test("a node refuses a cursor that its history began after, has dropped, or has not reached", () => {
  const [a, late, small, behind] = [
    node(),
    node(),
    node({ limits: { maxHistoryEvents: 2 } }),
    node(),
  ];
  const [start] = [a, small, behind].map(({ cursor }) => cursor());
  for (const { apply } of [a, late, small]) apply(puts("pqr"));
  late.cursor();
  expect(() => late.watch(start)).toThrow("began after it");
  expect(() => small.watch(start)).toThrow("no longer reaches it");
  expect(() => behind.watch(a.cursor())).toThrow("no such change yet");
  expect(behind.store.changes.prepareFor(a.cursor())).toBe(1);
});

test("a history that begins inside a message gives no place in that message", async () => {
  const [a, b] = [node(), node()];
  b.cursor();
  let inside;
  a.apply(puts("pqr"), () => (inside ??= a.cursor()));
  b.apply(puts("pqr"));
  for (const { apply } of [a, b]) apply(puts("st$"));
  const [q, , s] = await untilEnd(a.watch(inside));
  for (const cursor of [inside, q.cursor]) expect(() => b.watch(cursor)).toThrow("another server");
  expect(await untilEnd(b.watch(s.cursor))).toMatchObject([{ sequence: 4, vertex: { key: "t" } }]);
});
