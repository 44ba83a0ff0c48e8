import fc from "fast-check";
import { expect, test } from "vitest";
import { Lantern } from "./lantern.js";

const key = fc.constantFrom(..."abcde");
const worlds = (weight) =>
  fc.record({
    edges: fc.array(fc.record({ tail: key, head: key, label: fc.constantFrom("", "x"), weight }), {
      maxLength: 12,
      size: "max",
    }),
    seeds: fc.array(key, { minLength: 1, maxLength: 2 }),
    direction: fc.constantFrom("out", "in"),
  });

/** The whole neighbourhood and its tree, both as arcs in the direction of the walk. */
function walk({ edges, seeds, direction }, tree) {
  const db = new Lantern({ autoSweep: false });
  db.putEdges(edges);
  const [whole, reduced] = [undefined, tree].map((tree) => {
    const found = db.illuminate(seeds, { step: 5, k: 3, labels: "all", direction, tree });
    const arcs = found.edges.map(({ tail, head, weight }) =>
      direction === "out" ? { from: tail, to: head, weight } : { from: head, to: tail, weight },
    );
    return { keys: found.vertices.map((vertex) => vertex.key), arcs };
  });
  const roots = whole.keys.filter((key) => seeds.includes(key));
  expect(whole.arcs).toEqual(expect.arrayContaining(reduced.arcs));
  expect([...roots, ...reduced.arcs.map((arc) => arc.to)].sort()).toEqual(reduced.keys.toSorted());
  return { whole, reduced, roots };
}

function distances(roots, arcs, cost) {
  const best = Object.fromEntries(roots.map((root) => [root, 0]));
  for (let round = 0; round < 5; round++) {
    for (const { from, to, weight } of arcs) {
      if (best[from] + cost(weight) < (best[to] ?? Infinity)) best[to] = best[from] + cost(weight);
    }
  }
  return best;
}

test.each([
  ["spt_cost", [0, 1, 2, 4], (weight) => weight],
  ["spt_relevance", [-1, 0, 1, 2, 4], (weight) => (weight > 0 ? 1 / weight : Infinity)],
])("%s keeps every shortest distance", (tree, weights, cost) => {
  fc.assert(
    fc.property(worlds(fc.constantFrom(...weights)), (world) => {
      const { whole, reduced, roots } = walk(world, tree);
      expect(distances(roots, reduced.arcs, cost)).toEqual(distances(roots, whole.arcs, cost));
    }),
  );
});

test.each([
  ["mst_cost", Math.min],
  ["mst_relevance", Math.max],
])("%s has the best total of all spanning arborescences", (tree, best) => {
  fc.assert(
    fc.property(worlds(fc.integer({ min: -3, max: 6 })), (world) => {
      const { whole, reduced, roots } = walk(world, tree);
      const spans = (arcs) =>
        Object.keys(distances(roots, arcs, () => 1)).length === whole.keys.length;
      const total = (arcs) => arcs.reduce((sum, arc) => sum + arc.weight, 0);
      let choices = [[]];
      for (const key of whole.keys.filter((key) => !roots.includes(key))) {
        const entering = whole.arcs.filter((arc) => arc.to === key);
        choices = choices.flatMap((chosen) => entering.map((arc) => [...chosen, arc]));
      }
      expect(spans(reduced.arcs)).toBe(true);
      expect(total(reduced.arcs)).toBe(best(...choices.filter(spans).map(total)));
    }),
  );
});

test("walking both ways, a tree crosses an edge in whichever direction is best", () => {
  const db = new Lantern({ autoSweep: false });
  db.addEdges([
    { tail: "s", head: "a", weight: 9 },
    { tail: "b", head: "s", weight: 1 },
    { tail: "a", head: "b", weight: 1 },
  ]);
  const { edges } = db.illuminate("s", { step: 2, direction: "both", tree: "spt_cost" });
  expect(edges.map(({ tail, head }) => tail + head).sort()).toEqual(["ab", "bs"]);
});
