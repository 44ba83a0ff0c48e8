import fc from "fast-check";
import { expect, test } from "vitest";
import { ExactSum } from "./explore/exact-sum.js";
import * as any from "./test-support/worlds.js";
import { expectScores, graphOf, neighbours, total, within } from "./test-support/worlds.js";

test("agrees with adding up every vertex's edges", () => {
  const options = fc.record({ labels: any.labels, prefix: any.prefix, direction: any.direction });
  fc.assert(
    fc.property(any.world, options, fc.nat(3), (world, given, limit) => {
      const { db, edges, vertices } = world.open();
      const totalOf = (key) =>
        total(neighbours(within(edges, given), key, given.direction).values());
      const totals = vertices
        .filter((key) => key.startsWith(given.prefix ?? ""))
        .map((key) => [key, totalOf(key)]);
      // Where weights cancel, rounding decides whether a plain sum is above 0.
      const items = db.top(given);
      expectScores(
        items.filter(({ score }) => score > 1e-9),
        new Map(totals.filter(([, sum]) => sum > 1e-9)),
      );
      expect(db.top({ ...given, limit })).toEqual(items.slice(0, limit));
    }),
    { numRuns: 200 },
  );
});

test("adds up only the vertices that could win", () => {
  const db = graphOf("", { limits: { maxExaminedEdges: 200 } });
  for (let item = 1; item <= 50; item++) {
    db.addEdges(
      Array.from({ length: item }, (_, user) => ({ tail: `u${user}`, head: `i${item}` })),
    );
  }
  expect(db.top({ prefix: "i", limit: 2 })).toEqual([
    { key: "i50", score: 50 },
    { key: "i49", score: 49 },
  ]);
  expect(() => db.top({ prefix: "i" })).toThrow("maxExaminedEdges");
});

test("a total neither loses small weights nor overflows", () => {
  const db = graphOf("");
  const weights = {
    exact: [1e16, 1, -1e16],
    cancels: [1e308, 1e308, -1e308],
    capped: [1e308, 1e308],
  };
  for (const [head, list] of Object.entries(weights)) {
    db.addEdges(list.map((weight, n) => ({ tail: `u${n}`, head, weight })));
  }
  expect(db.top().map(({ score }) => score)).toEqual([Number.MAX_VALUE, 1e308, 1]);
});

test("an exact sum is the true sum, rounded once", () => {
  const term = fc
    .tuple(fc.integer({ min: -5, max: 5 }), fc.nat(120))
    .map(([m, power]) => m * 2 ** power);
  const sum = new ExactSum();
  fc.assert(
    fc.property(fc.array(term, { maxLength: 12 }), (terms) => {
      sum.clear();
      for (const each of terms) sum.add(each);
      expect(sum.value).toBe(Number(terms.reduce((exact, each) => exact + BigInt(each), 0n)));
    }),
    { numRuns: 1000, examples: [[[2 ** 107, 2 ** 54, 1]], [[2 ** 107, 2 ** 54, -1]]] },
  );
});
