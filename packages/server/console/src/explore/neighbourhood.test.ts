import { Lantern } from "@lantern/core";
import fc from "fast-check";
import { expect, test } from "vitest";
import { fanOut } from "../picture/fan-out.js";
import { joinNeighbourhood } from "./neighbourhood.js";

const key = fc.constantFrom(..."abcdefgh");
const cases = fc.record({
  edges: fc.array(fc.record({ tail: key, head: key, weight: fc.integer({ min: 1, max: 4 }) }), {
    size: "medium",
  }),
  expanded: fc.array(key, { maxLength: 4 }),
  direction: fc.constantFrom("out", "in", "both"),
  tree: fc.constantFrom(undefined, "spt_cost", "mst_relevance"),
});

test("a joined neighbourhood is whole, a tree stays one, and every vertex gets a place", () => {
  const property = fc.property(cases, ({ edges, expanded, direction, tree }) => {
    const db = new Lantern();
    db.addEdges([{ tail: "a", head: "b" }, ...edges]);
    const around = db.illuminate("a", { step: 2, k: 2, direction, tree });
    const expansions = expanded.map((other) => db.illuminate(other, { k: 2, direction }));
    db.close();

    const joined = joinNeighbourhood(around, expansions, tree !== undefined);
    const keys = joined.vertices.map((vertex) => vertex.key);
    const ends = new Set(["a", ...joined.edges.flatMap(({ tail, head }) => [tail, head])]);
    expect(keys.toSorted()).toEqual([...ends].sort());
    expect(joined.edges.slice(0, around.edges.length)).toEqual(around.edges);
    if (tree) expect(joined.edges).toHaveLength(keys.length - 1);
    const places = [...fanOut(joined, new Map()).values()];
    expect(new Set(places.map(({ x, y }) => `${x} ${y}`)).size).toBe(keys.length);
  });
  fc.assert(property);
});
