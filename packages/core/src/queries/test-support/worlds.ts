// Small random graphs in which some of everything has expired, been deleted or faded, unswept.
import fc from "fast-check";
import { expect } from "vitest";
import { Lantern } from "../../embedded/lantern.js";

const KEYS = ["a1", "a2", "a3", "a4", "b1", "b2", "b3", "b4"];
const LABELS = ["", "x", "fading"];

export const key = fc.constantFrom(...KEYS);
export const keys = fc.array(key, { minLength: 1, maxLength: 3 });
export const optional = (arbitrary) => fc.option(arbitrary, { nil: undefined, freq: 2 });
export const labels = optional(fc.subarray(LABELS, { minLength: 1 }));
export const prefix = optional(fc.constantFrom("a", "b"));
export const minWeight = optional(fc.constantFrom(-1, 0.5, 2));
export const direction = fc.constantFrom("out", "in", "both");

const write = fc.record({
  tail: key,
  head: key,
  label: fc.constantFrom("", ...LABELS),
  weight: fc.constantFrom(1, 1, 1, 2, 0.1, 7.3, 0, -1),
  ttlMs: fc.constantFrom(10, 1000, 2000, Infinity),
  eventTime: fc.constantFrom(0, 950, 1000),
});

/** `edges` is the live graph, as a scan gives it. */
export const world = fc
  .record({ writes: fc.array(write, { maxLength: 45, size: "max" }), doomed: optional(key) })
  .map((plan) => ({ ...plan, open: () => open(plan) }));

function open({ writes, doomed }) {
  let nowMs = 1000;
  const db = new Lantern({ clock: () => nowMs, autoSweep: false });
  db.setHalfLife("fading", "100ms");
  db.addEdges(writes);
  if (doomed) db.putVertex(doomed, null, { ttlMs: 20 });
  nowMs += 30;
  const exists = (each) => db.getVertex(each) !== undefined;
  return { db, edges: db.scanEdges().edges, vertices: KEYS.filter(exists) };
}

export function within(edges, { labels: chosen, minWeight: least = -Infinity }) {
  return edges.filter(({ label, weight }) => (chosen?.includes(label) ?? true) && weight >= least);
}

export const positive = (edges) => edges.filter(({ weight }) => weight > 0);
export const total = (numbers) => [...numbers].reduce((sum, number) => sum + number, 0);

/** The summed weight to each neighbour. */
export function neighbours(edges, near, way) {
  const found = new Map();
  const add = (far, weight) => found.set(far, (found.get(far) ?? 0) + weight);
  for (const { tail, head, weight } of edges) {
    if (way !== "in" && tail === near) add(head, weight);
    if (way !== "out" && head === near) add(tail, weight);
  }
  return found;
}

/** Power iteration over the edges taken both ways, less self-loops. */
export function exactPageRank(edges, vertices, seeds) {
  const open = positive(edges).filter(({ tail, head }) => tail !== head);
  const around = new Map(vertices.map((each) => [each, neighbours(open, each, "both")]));
  const restart = (each) => (seeds.includes(each) ? 0.15 / seeds.length : 0);
  let scores = new Map();
  for (let round = 0; round < 120; round++) {
    const next = new Map(vertices.map((each) => [each, restart(each)]));
    for (const [near, score] of scores) {
      const volume = total(around.get(near).values());
      for (const [far, weight] of around.get(near)) {
        next.set(far, next.get(far) + (0.85 * score * weight) / volume);
      }
    }
    scores = next;
  }
  return scores;
}

export function expectRanked(items) {
  const sorted = items.toSorted((a, b) => b.score - a.score || (a.key < b.key ? -1 : 1));
  expect(items).toEqual(sorted);
}

/** `expected` has a score for each key. Those of 0 or less must not be ranked. */
export function expectScores(items, expected, digits = 9) {
  expectRanked(items);
  const ranked = [...expected].filter(([, score]) => score > 0).map(([each]) => each);
  expect(items.map((item) => item.key).sort()).toEqual(ranked.sort());
  for (const item of items) expect(item.score).toBeCloseTo(expected.get(item.key), digits);
}

/** Each hop must be the heaviest of the edges that could be crossed there. */
export function expectRealPath({ keys: visited, edges: hops }, edges, wayAt) {
  expect(hops).toHaveLength(visited.length - 1);
  hops.forEach((hop, at) => {
    const [near, far] = visited.slice(at);
    const usable = edges.filter(
      ({ tail, head }) =>
        (wayAt(at) !== "in" && tail === near && head === far) ||
        (wayAt(at) !== "out" && tail === far && head === near),
    );
    expect(usable).toContainEqual(expect.objectContaining(hop));
    expect(hop.weight).toBe(Math.max(...usable.map(({ weight }) => weight)));
  });
}

/** Reads `"a>b a>c"`. */
export function graphOf(text, options?) {
  const db = new Lantern({ autoSweep: false, ...options });
  for (const pair of text.split(/\s+/).filter(Boolean)) db.addEdge(...pair.split(">"));
  return db;
}
