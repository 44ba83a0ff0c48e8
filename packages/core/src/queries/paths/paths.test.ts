import fc from "fast-check";
import { expect, test } from "vitest";
import * as any from "../test-support/worlds.js";
import { expectRealPath, graphOf, neighbours, within } from "../test-support/worlds.js";

const search = fc.record({
  labels: any.labels,
  minWeight: any.minWeight,
  minHops: fc.nat(3),
  maxHops: fc.constantFrom(3, 4, 5, Infinity),
  limit: fc.constantFrom(0, 1, 3, 40),
  budget: any.optional(fc.nat(80)),
});

function everyPath(edges, path, to, direction) {
  return [...neighbours(edges, path.at(-1), direction).keys()].flatMap((next) => {
    if (next === to) return [[...path, to]];
    return path.includes(next) ? [] : everyPath(edges, [...path, next], to, direction);
  });
}

function expectStartOf(all, found, truncated, { minHops, maxHops, limit, budget }) {
  const expected = all
    .filter(({ length }) => length > minHops && length <= maxHops + 1)
    .sort((a, b) => a.length - b.length || (a.join() < b.join() ? -1 : 1))
    .slice(0, truncated ? found.length : limit);
  expect(found.map(({ keys }) => keys)).toEqual(expected);
  if (budget === undefined) expect(truncated).toBe(false);
}

test("paths are the first of all simple paths, by length and then by key", () => {
  fc.assert(
    fc.property(
      any.world,
      any.key,
      any.key,
      any.direction,
      search,
      (world, from, to, direction, options) => {
        const { db, edges, vertices } = world.open();
        const usable = within(edges, options);
        const staying = vertices.includes(from) ? [[from]] : [];
        const all = from === to ? staying : everyPath(usable, [from], to, direction);
        const { paths, truncated } = db.paths(from, to, { ...options, direction });
        expectStartOf(all, paths, truncated, options);
        for (const path of paths) expectRealPath(path, usable, () => direction);
      },
    ),
    { numRuns: 250 },
  );
});

test("cycles are the first of all simple cycles through the key", () => {
  fc.assert(
    fc.property(any.world, any.key, search, (world, key, options) => {
      const { db, edges } = world.open();
      const usable = within(edges, options);
      const { cycles, truncated } = db.cycles(key, options);
      expectStartOf(everyPath(usable, [key], key, "out"), cycles, truncated, options);
      for (const cycle of cycles) expectRealPath(cycle, usable, () => "out");
    }),
    { numRuns: 250 },
  );
});

test("a hub at either end is searched from the other", () => {
  const db = graphOf("hub>a a>b b>c x>y y>z z>hub");
  for (let n = 0; n < 2000; n++)
    db.addEdges([
      { tail: "hub", head: `o${n}` },
      { tail: `i${n}`, head: "hub" },
    ]);
  const options = { budget: 50, limit: 1 };
  expect(db.paths("hub", "c", options)).toMatchObject({
    paths: [{ keys: ["hub", "a", "b", "c"] }],
    truncated: false,
  });
  expect(db.paths("x", "hub", options)).toMatchObject({
    paths: [{ keys: ["x", "y", "z", "hub"] }],
    truncated: false,
  });
});

test("a ring of 20,000 needs no recursion, and ends the search", () => {
  const db = graphOf("");
  db.addEdges(
    Array.from({ length: 20_000 }, (_, n) => ({ tail: `v${n}`, head: `v${(n + 1) % 20_000}` })),
  );
  const { cycles, truncated } = db.cycles("v0", { maxHops: Infinity });
  expect([cycles.map(({ edges }) => edges.length), truncated]).toEqual([[20_000], false]);
});

test("a clique with no way out but the way in is not searched path by path", () => {
  const clique = [..."abcdefghijklmn"];
  const db = graphOf(
    `s>a a>s a>t ${clique.flatMap((a) => clique.map((b) => `${a}>${b}`)).join(" ")}`,
  );
  const options = { maxHops: 12, budget: 50_000 };
  expect(db.paths("s", "t", options)).toMatchObject({
    paths: [{ keys: ["s", "a", "t"] }],
    truncated: false,
  });
  expect(db.cycles("s", { ...options, minHops: 3 })).toEqual({ cycles: [], truncated: false });
  // Millions of cycles are too short, and going through them is what the budget is for.
  expect(db.cycles("a", { minHops: 15, maxHops: 15, budget: 50_000 })).toEqual({
    cycles: [],
    truncated: true,
  });
});

test("no path is lost to a remembered dead end, where most edges go both ways", () => {
  const pairs = fc.array(fc.tuple(fc.nat(11), fc.nat(11), fc.nat(3)), {
    minLength: 14,
    maxLength: 22,
  });
  fc.assert(
    fc.property(pairs, fc.integer({ min: 3, max: 12 }), (list, maxHops) => {
      const name = (n) => "abcdefghijkl"[n];
      const db = graphOf(
        list
          .map(([a, b, oneWay]) => `${name(a)}>${name(b)} ${oneWay ? `${name(b)}>${name(a)}` : ""}`)
          .join(" "),
      );
      const { edges } = db.scanEdges();
      const options = { minHops: 0, maxHops, limit: Infinity };
      const { paths, truncated } = db.paths("a", "b", options);
      expectStartOf(everyPath(edges, ["a"], "b", "out"), paths, truncated, options);
      expectStartOf(
        everyPath(edges, ["c"], "c", "out"),
        db.cycles("c", options).cycles,
        false,
        options,
      );
    }),
    { numRuns: 200 },
  );
});
