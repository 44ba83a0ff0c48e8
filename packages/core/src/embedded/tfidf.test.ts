// TF-IDF keeps the front of a list that is read often, so these read often, between small changes.
import fc from "fast-check";
import { deepStrictEqual } from "node:assert";
import { expect, test } from "vitest";
import { Lantern } from "./lantern.js";
import { Model } from "./test-support/model.js";

const KEYS = [..."abcdefg"];
const key = fc.constantFrom(...KEYS);
const write = fc.record({
  label: fc.constantFrom("", "", "", "x"),
  weight: fc.constantFrom(1, 1, 2, 2, 3, 5, 0, -1),
  ttlMs: fc.constantFrom(2, 5, 100, 100),
});
const call = (verb, ...args) => fc.tuple(fc.constant(verb), ...args);
const change = fc.oneof(
  { weight: 4, arbitrary: call("addEdge", key, key, write) },
  { weight: 1, arbitrary: call("putEdge", key, key, write) },
  { weight: 6, arbitrary: call("deleteEdge", key, key, write) },
  { weight: 1, arbitrary: call("advance", fc.constant(1)) },
);

test("a ranking that is kept is the one that a fresh reading would give", () => {
  const changes = fc.array(change, { minLength: 25, maxLength: 25 });
  const edges = fc.array(fc.tuple(key, key, write), { minLength: 40, maxLength: 40 });
  const property = fc.property(edges, changes, fc.constantFrom(1, 2, 3), (edges, changes, k) => {
    const model = new Model(1e12);
    const db = new Lantern({ clock: () => model.now, autoSweep: false });
    for (const store of [db, model]) for (const edge of edges) store.addEdge(...edge);
    for (const [verb, ...args] of changes) {
      model[verb](...args);
      if (verb === "advance") db.sweep();
      else db[verb](...args);
      for (const direction of ["out", "in"]) {
        for (const listed of [k, k, k - 1]) {
          const options = { step: 1, k: listed, tfidf: true, direction, prefix: "" };
          deepStrictEqual(
            db.illuminate(KEYS, options).edges,
            model.illuminate(KEYS, options).edges,
          );
        }
      }
    }
  });
  fc.assert(property, { numRuns: 60 });
});

test.each([3, 1500])("an edge overtakes the front when its head's degree of %i falls", (degree) => {
  const db = new Lantern({ autoSweep: false });
  const fans = Array.from({ length: degree - 1 }, (_, index) => ({
    tail: `fan${index}`,
    head: "popular",
  }));
  db.addEdges([
    ...fans,
    { tail: "a", head: "popular", weight: Math.log2(degree + 0.5) },
    { tail: "a", head: "rare" },
  ]);
  const best = () => db.illuminate("a", { k: 1, tfidf: true }).edges[0].head;
  expect([best(), best(), best()]).toEqual(["rare", "rare", "rare"]);
  db.deleteEdge("fan0", "popular");
  expect(best()).toBe("popular");
});

test("an edge overtakes the front when its negative contribution expires, with no sweep", () => {
  let nowMs = 1e12;
  const db = new Lantern({ clock: () => nowMs, autoSweep: false });
  db.addEdges([
    { tail: "a", head: "b" },
    { tail: "a", head: "c", weight: 2 },
    { tail: "a", head: "c", weight: -2, ttlMs: 1 },
  ]);
  const best = () => db.illuminate("a", { k: 1, tfidf: true }).edges[0].head;
  expect([best(), best(), best()]).toEqual(["b", "b", "b"]);
  nowMs += 1;
  expect(best()).toBe("c");
});
