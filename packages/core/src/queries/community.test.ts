import fc from "fast-check";
import { expect, test } from "vitest";
import * as any from "./test-support/worlds.js";
import {
  exactPageRank,
  expectRanked,
  graphOf,
  neighbours,
  positive,
  total,
  within,
} from "./test-support/worlds.js";

const keysOf = ({ members }) => members.map(({ key }) => key).sort();
const clique = (name, size) => Array.from({ length: size }, (_, n) => `${name}${n}`);
const joined = (keys) =>
  keys.flatMap((a, at) => keys.slice(at + 1).map((b) => `${a}>${b}`)).join(" ");

function conductanceOf(edges, group) {
  const ends = edges.map(({ tail, head, weight }) => ({
    weight,
    inside: group.includes(tail) + group.includes(head),
  }));
  const volume = total(ends.map(({ inside, weight }) => inside * weight));
  return volume && total(ends.map(({ inside, weight }) => (inside === 1 ? weight : 0))) / volume;
}

test("is the sweep cut of exact PageRank", () => {
  const options = fc.record({
    labels: any.labels,
    minWeight: any.minWeight,
    maxSize: fc.integer({ min: 1, max: 8 }),
  });
  fc.assert(
    fc.property(any.world, any.key, options, (world, seed, given) => {
      const { db, edges, vertices } = world.open();
      const found = db.community(seed, given);
      if (!vertices.includes(seed)) return void expect(found.members).toEqual([]);
      const usable = positive(within(edges, given)).filter(({ tail, head }) => tail !== head);
      const scores = exactPageRank(usable, vertices, [seed]);
      expectRanked(found.members);
      for (const { key, score } of found.members) expect(score).toBeCloseTo(scores.get(key), 3);
      expect(found.conductance).toBeCloseTo(conductanceOf(usable, keysOf(found)), 9);

      const reached = vertices.filter((key) => key !== seed && scores.get(key) > 0);
      const density = (key) => scores.get(key) / total(neighbours(usable, key, "both").values());
      const order = reached.sort((a, b) => density(b) - density(a));
      // The push is approximate, so it may miss a faint vertex or swap two that nearly tie.
      const isNearTie = (key, at) => at > 0 && density(order[at - 1]) < 1.02 * density(key);
      fc.pre(!order.some((key, at) => scores.get(key) < 0.01 || isNearTie(key, at)));
      let best = [seed];
      for (let size = 1; size < Math.min(given.maxSize, order.length + 1); size++) {
        const group = [seed, ...order.slice(0, size)];
        const [now, least] = [conductanceOf(usable, group), conductanceOf(usable, best)];
        fc.pre(
          Math.abs(now - least) > 1e-9 &&
            Math.abs(least - 0.5) > 1e-9 &&
            Math.abs(now - 1.2 * least) > 1e-9,
        );
        if (now < least) best = group;
        else if (least <= 0.5 && now > 1.2 * least) break;
      }
      expect(keysOf(found)).toEqual(best.sort());
    }),
  );
});

test("finds the seed's own clique in a chain of them, whatever their sizes", () => {
  const sizes = fc.tuple(...[0, 1, 2].map(() => fc.integer({ min: 5, max: 14 })));
  fc.assert(
    fc.property(sizes, fc.nat(2), fc.integer({ min: 2, max: 4 }), ([a, b, c], which, member) => {
      const groups = [clique("a", a), clique("b", b), clique("c", c)];
      const db = graphOf(`${groups.map(joined).join(" ")} a0>b0 b1>c0`);
      expect(keysOf(db.community(groups[which][member]))).toEqual(groups[which].sort());
    }),
    { numRuns: 30 },
  );
});

test("a group with no way out is whole, with conductance 0", () => {
  const db = graphOf("a>b b>c c>d d>e e>f f>a x>y");
  expect(db.community("a")).toMatchObject({
    members: { length: 6 },
    conductance: 0,
    truncated: false,
  });
  expect(keysOf(db.community(["a", "x"], { maxSize: 1 }))).toEqual(["a", "x"]);
});
