// Stores with one live graph must agree to the last bit, however each came by it.
import fc from "fast-check";
import { expect, test } from "vitest";
import { Lantern } from "../embedded/lantern.js";

/** Hubs that are too large to read whole, parallel labels, and weights whose sums round. */
function edgesWith(weightOf) {
  const draws = fc.sample(fc.noBias(fc.tuple(fc.nat(1499), fc.nat(999), fc.nat(999))), 7000);
  const edges = draws.flatMap(([user, draw, other], at) => {
    const item = `i${Math.floor(300 * (draw / 1000) ** 3)}`;
    const label = ["", "x", "fading"][other % 3];
    const pairs = [[`u${user % (at % 2 ? 1500 : 40)}`, item]];
    if (at < 1400) pairs.push([`u${at}`, "i0"], ["u0", `i${at}`], [item, `u${other % 60}`]);
    return pairs.map(([tail, head]) => ({
      tail,
      head,
      label,
      weight: weightOf(other),
      eventTime: Math.min(1000, weightOf(user)),
    }));
  });
  return [
    ...new Map(edges.map((edge) => [`${edge.tail} ${edge.head} ${edge.label}`, edge])).values(),
  ];
}

function twins(edges) {
  let nowMs = 1000;
  const [tidy, messy, dusty] = [0, 1, 2].map(
    () => new Lantern({ clock: () => nowMs, autoSweep: false }),
  );
  for (const db of [tidy, messy, dusty]) db.setHalfLife("fading", "700ms");
  tidy.putEdges(edges);

  const reversed = edges.toReversed();
  messy.putEdges(
    reversed.map((edge, at) => ({ ...edge, tail: `gone${at % 900}`, weight: 99, ttlMs: 5 })),
  );
  messy.putEdges(reversed.map((edge, at) => ({ ...edge, head: `deleted${at % 50}`, weight: 99 })));
  messy.putEdges(reversed);
  messy.addEdges(
    reversed.filter((_, at) => at % 5 === 0).map((edge) => ({ ...edge, weight: 50, ttlMs: 5 })),
  );
  messy.illuminate(["i0", "i1", "u0"], { step: 2, k: 40, direction: "both", labels: "all" });
  messy.deleteVertices(Array.from({ length: 50 }, (_, at) => `deleted${at}`));

  // So little is unswept here that a query lists it: one of each way for an edge to be dead.
  dusty.putEdges(reversed);
  for (const [at, head] of ["i0", "i1", "i2", "i3"].entries())
    dusty.addEdge(`dust${at}`, head, { weight: 99, ttlMs: at < 2 ? 5 : 99 });
  dusty.addEdge("dust1", "i1", { ttlMs: 6 });
  for (const key of ["dust0", "dust1"]) dusty.putVertex(key, null);
  dusty.putVertex("dust2", null, { ttlMs: 5 });
  dusty.deleteVertex("dust3");
  nowMs += 10;
  return { tidy, messy, dusty };
}

const QUERIES = [
  ...["u0", "u1", "u700", "i0", ["u3", "u2", "i200"]].flatMap((seeds) => [
    (db, options) => db.recommend(seeds, { ...options, explain: true }),
    (db, options) => db.community(seeds, options),
  ]),
  (db, options) => db.recommend("u1", { ...options, method: "pagerank", explain: true }),
  ...["cosine", "jaccard", "adamic_adar"].flatMap((measure) =>
    ["u1", "i0"].map((key) => (db, options) => db.similar(key, { ...options, measure })),
  ),
  (db, options) => db.top({ ...options, direction: "both" }),
  (db, options) => db.paths("u700", "u9", { ...options, direction: "both" }),
  (db, options) => db.cycles("u5", { ...options, minHops: 4 }),
];

test.each([
  ["equal", () => 1],
  ["fractional", (draw) => ((draw % 97) - 5) / 7],
  ["extreme", (draw) => [1e308, 1e-308, 5e-324, 1, 1e150][draw % 5]],
])("with %s weights", (_, weightOf) => {
  const { tidy, messy, dusty } = twins(edgesWith(weightOf));
  const outcomes = new Set();
  for (const options of [
    {},
    { budget: 30 },
    { budget: 2500 },
    { budget: 900, labels: ["x", "fading"] },
  ]) {
    for (const query of QUERIES) {
      const answer = query(tidy, options);
      expect(query(messy, options), String(query)).toEqual(answer);
      expect(query(dusty, options), String(query)).toEqual(answer);
      expect(JSON.stringify(answer), "NaN or Infinity").not.toContain("null");
      outcomes.add(answer.truncated);
    }
  }
  expect(outcomes).toEqual(new Set([true, false, undefined]));
});
