import fc from "fast-check";
import { expect, test } from "vitest";
import * as any from "./test-support/worlds.js";
import {
  expectScores,
  graphOf,
  neighbours,
  positive,
  total,
  within,
} from "./test-support/worlds.js";

function similarity(edges, own, other, { measure, direction }) {
  const ways = direction === "both" ? ["out", "in"] : [direction];
  const features = (key) =>
    ways.flatMap((way) =>
      [...neighbours(edges, key, way)].map(([far, weight]) => ({ way, far, weight })),
    );
  const [ours, theirs] = [features(own), features(other)];
  const shared = ours.flatMap((a) =>
    theirs
      .filter((b) => a.way === b.way && a.far === b.far)
      .map((b) => ({ ...a, product: a.weight * b.weight })),
  );
  if (shared.length === 0) return 0;
  if (measure === "jaccard") return shared.length / (ours.length + theirs.length - shared.length);
  if (measure === "adamic_adar") {
    return total(
      shared.map(
        ({ way, far }) => 1 / Math.log(neighbours(edges, far, way === "out" ? "in" : "out").size),
      ),
    );
  }
  const norm = (vector) => Math.hypot(...vector.map(({ weight }) => weight));
  return total(shared.map(({ product }) => product)) / norm(ours) / norm(theirs);
}

const options = fc.record({
  measure: fc.constantFrom("cosine", "jaccard", "adamic_adar"),
  direction: any.direction,
  labels: any.labels,
  minWeight: any.minWeight,
  prefix: any.prefix,
});

test("agrees with comparing every pair", () => {
  fc.assert(
    fc.property(any.world, any.key, options, fc.nat(3), (world, key, given, limit) => {
      const { db, edges, vertices } = world.open();
      const usable = positive(within(edges, given));
      const others = vertices.filter(
        (other) => other !== key && other.startsWith(given.prefix ?? ""),
      );
      const { items, truncated } = db.similar(key, given);
      expectScores(
        items,
        new Map(others.map((other) => [other, similarity(usable, key, other, given)])),
      );
      expect(truncated).toBe(false);
      expect(db.similar(key, { ...given, limit }).items).toEqual(items.slice(0, limit));
    }),
    { numRuns: 250 },
  );
});

test("a short budget goes to the rare neighbours, and the scores stay exact", () => {
  const db = graphOf("me>a-hub me>rare twin>a-hub twin>rare");
  db.addEdges(Array.from({ length: 3000 }, (_, n) => ({ tail: `fan${n}`, head: "a-hub" })));
  expect(db.similar("me", { budget: 40, limit: 1 })).toEqual({
    items: [{ key: "twin", score: 1 }],
    truncated: true,
  });
});
