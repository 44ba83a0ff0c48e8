import fc from "fast-check";
import { expect, test } from "vitest";
import { recommendRequest } from "../../api/query-requests.js";
import { Store } from "../../store/store.js";
import * as any from "../test-support/worlds.js";
import {
  exactPageRank,
  expectRanked,
  expectRealPath,
  expectScores,
  graphOf,
  neighbours,
  positive,
  total,
  within,
} from "../test-support/worlds.js";
import { recommend } from "./recommend.js";

const keysOf = ({ items }) => items.map(({ key }) => key);
const dot = (a, b) => total(a.map((value, at) => value * b[at]));

/** The walk with dense matrices and nothing pruned. */
function walkScores(edges, vertices, seeds) {
  const liked = (key) => neighbours(positive(edges), key, "out");
  const taste = (seed) =>
    edges.some(({ tail }) => tail === seed) ? liked(seed) : new Map([[seed, 1]]);
  const own = (item) => total(seeds.map((seed) => taste(seed).get(item) ?? 0));
  const fans = (item) => neighbours(positive(edges), item, "in").size;
  const overlapOf = (key) =>
    total(
      [...liked(key)].map(([item, weight]) => Math.min(weight, own(item)) / fans(item) ** 0.25),
    );
  const peers = vertices.filter((key) => !seeds.includes(key) && overlapOf(key) > 0);
  const rows = peers
    .map(liked)
    .map((row) => vertices.map((item) => (row.get(item) ?? 0) / Math.max(...row.values())));
  const trace = total(rows.map((row) => dot(row, row)));
  const ridge = trace / peers.length;
  const matrix = rows.map((a, i) => rows.map((b, j) => dot(a, b) + (i === j ? ridge : 0)));

  const target = peers.map(overlapOf);
  let [votes, residual, direction] = [target.map(() => 0), target, target];
  for (let step = 0; step < 3 && dot(residual, residual) > 1e-20 * dot(target, target); step++) {
    const image = matrix.map((row) => dot(row, direction));
    const before = dot(residual, residual);
    const length = before / dot(direction, image);
    votes = votes.map((vote, at) => vote + length * direction[at]);
    residual = residual.map((left, at) => left - length * image[at]);
    direction = direction.map((old, at) => residual[at] + (dot(residual, residual) / before) * old);
  }
  votes = votes.map((vote, at) => Math.max(vote, target[at] / 64 / (trace + ridge)));
  return new Map(
    vertices.map((item, at) => [
      item,
      dot(
        votes,
        rows.map((row) => row[at]),
      ) / total(votes) || 0,
    ]),
  );
}

function filtered(
  scores,
  edges,
  seeds,
  { prefix = "", exclude = [], includeKnown, popularityPenalty },
) {
  const isKnown = (key) =>
    seeds.includes(key) || edges.some(({ tail, head }) => head === key && seeds.includes(tail));
  const degreeOf = (key) => Math.max(1, edges.filter(({ head }) => head === key).length);
  return new Map(
    [...scores]
      .filter(
        ([key]) =>
          key.startsWith(prefix) && !exclude.includes(key) && (includeKnown || !isKnown(key)),
      )
      .map(([key, score]) => [key, score / degreeOf(key) ** popularityPenalty]),
  );
}

const options = fc.record({
  labels: any.labels,
  prefix: any.prefix,
  exclude: any.optional(any.keys),
  includeKnown: fc.boolean(),
  popularityPenalty: fc.constantFrom(0, 0.15, 1),
});

function forAnyCase(check) {
  const property = fc.property(any.world, any.keys, options, (world, seeds, given) => {
    const { db, edges, vertices } = world.open();
    const live = vertices.filter((key) => seeds.includes(key));
    check({
      ask: (more) => db.recommend(seeds, { ...given, ...more }),
      edges: within(edges, given),
      vertices,
      live,
      given,
    });
  });
  fc.assert(property, { numRuns: 150 });
}

test("the walk agrees with dense matrices, and its paths add up to its scores", () => {
  forAnyCase(({ ask, edges, vertices, live, given }) => {
    const { items, truncated } = ask({ explain: 100 });
    expectScores(items, filtered(walkScores(edges, vertices, live), edges, live, given), 5);
    expect(truncated).toBe(false);
    for (const { key, score, paths } of items) {
      expect(total(paths.map(({ strength }) => strength))).toBeCloseTo(score, 9);
      for (const path of paths) {
        expect(live).toContain(path.keys[0]);
        expect(path.keys.at(-1)).toBe(key);
        expectRealPath(path, edges, (hop) => (hop === path.edges.length - 2 ? "in" : "out"));
      }
    }
    const strongest = ({ paths }) => paths.slice(0, 2).map(({ strength }) => strength);
    expect(ask({ limit: 2, explain: 2 }).items.map(strongest)).toEqual(
      items.slice(0, 2).map(strongest),
    );
  });
});

test("PageRank agrees with power iteration, and its paths are real", () => {
  forAnyCase(({ ask, edges, vertices, live, given }) => {
    const { items } = ask({ method: "pagerank", explain: true });
    const expected = filtered(exactPageRank(edges, vertices, live), edges, live, given);
    expectRanked(items);
    for (const [key, score] of expected) {
      expect(items.find((item) => item.key === key)?.score ?? 0).toBeCloseTo(score, 4);
    }
    for (const { key, score, paths } of items) {
      expect(expected.has(key)).toBe(true);
      if (!live.includes(key)) expect(paths.length).toBeGreaterThan(0);
      expect(total(paths.map(({ strength }) => strength))).toBeLessThan(score + 1e-4);
      for (const path of paths) expectRealPath(path, edges, () => "both");
    }
  });
});

test("what a seed has is left out even where the walk read only some of it", () => {
  for (const count of [1500, 5000]) {
    const db = graphOf("me>a me>z peer>a peer>z peer>new");
    db.addEdges(Array.from({ length: count }, (_, n) => ({ tail: "me", head: `m${n}` })));
    expect(keysOf(db.recommend("me"))).toEqual(["new"]);
  }
});

test("a fresh taste outweighs a faded one, even after a thousand half-lives", () => {
  let nowMs = 0;
  const db = graphOf("", { clock: () => nowMs });
  db.setHalfLife("", "1s");
  const like = (text) => text.split(" ").forEach((pair) => db.addEdge(...pair.split(">")));
  like("me>old1 me>old2 past>old1 past>old2 past>a-classic");
  nowMs = 10_000;
  like("me>fresh present>fresh present>novelty");
  const { items } = db.recommend("me");
  expect(keysOf({ items })).toEqual(["novelty", "a-classic"]);
  nowMs += 1_000_000;
  expect(db.recommend("me").items).toEqual(items);
});

test("piling weight on one shared item does not buy influence", () => {
  const db = graphOf("me>a me>b me>c pal>a pal>b pal>c pal>good");
  db.addEdges(
    [
      { tail: "bot", head: "a" },
      { tail: "bot", head: "spam" },
    ],
    { weight: 1e9 },
  );
  expect(keysOf(db.recommend("me"))).toEqual(["good", "spam"]);
});

test("a predicate is asked only about the best, and the answer is still full", () => {
  const store = new Store();
  const edges = [["me", "a"], ["peer", "a"], ...[..."pqrstuv"].map((head) => ["peer", head])];
  const commands = edges.map(([tail, head]) =>
    store.plan.writeEdge("addEdge", { tail, head, label: "" }),
  );
  store.apply({ timeMs: store.now(), commands });
  const asked = [];
  const accepts = (vertex) => asked.push(store.graph.ports.keyOf(vertex)) > 1;
  expect(keysOf(recommend(store, recommendRequest("me", { limit: 2 }), accepts))).toEqual([
    "q",
    "r",
  ]);
  expect(asked).toEqual(["p", "q", "r"]);
});
