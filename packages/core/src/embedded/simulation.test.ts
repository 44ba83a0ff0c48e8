// Random writes, deletes and clock jumps, with every answer compared to the model's. Weights are
// small multiples of a half and time passes in whole half-lives, so the comparison can be exact.
import fc from "fast-check";
import { deepStrictEqual } from "node:assert";
import { describe, test } from "vitest";
import { Lantern } from "./lantern.js";
import { Model } from "./test-support/model.js";
import { allPages } from "./test-support/pages.js";

const TICK_MS = 1000;
/** After more halvings than this, a sum would need more bits than a double has. */
const MAX_TICKS = 36;

// The sizes cross those at which a list is indexed (24), partly ranked (32), ranked no further
// (1,024) and given a page of its own (2,048).
const WORLDS = {
  "a few keys": { keys: 5, labels: ["", "x", "y"], bulk: 4, steps: 300, runs: 25 },
  "a dense graph": { keys: 45, labels: ["", "", "", "x"], bulk: 400, steps: 250, runs: 3 },
  "many labels": { keys: 6, labels: ["", ..."abcdefghijklx"], bulk: 40, steps: 200, runs: 4 },
  "a hub": { keys: 6000, hubs: 1, labels: [""], bulk: 3000, steps: 70, runs: 1 },
};

describe.each(Object.entries(WORLDS))("%s", (_, world) => {
  test.each(["automatic", "now and then", "never"])("with the sweep %s", (sweep) => {
    const property = fc.property(fc.noShrink(fc.integer()), (seed) => simulate(world, sweep, seed));
    fc.assert(property, { numRuns: world.runs });
  });
});

function simulate(world, sweep, seed) {
  const random = lehmer(seed + sweep.length);
  const below = (count) => Math.floor(random() * count);
  const pick = (choices) => choices[below(choices.length)];
  const model = new Model(1e12);
  const db = new Lantern({ clock: () => model.now, autoSweep: sweep === "automatic" });

  const anyKey = () => `${"ab"[below(2)]}${below(world.keys / 2 + 1)}`;
  const key = () => (world.hubs && random() < 0.7 ? "a0" : anyKey());
  const rarelyHub = () => (random() < 0.1 ? key() : anyKey());
  const lifetime = () => ({ ttlMs: pick([0, 1, 1, 2, 3, 5, 8, 13, 21, 21, Infinity]) * TICK_MS });
  const label = () => ({ label: pick(world.labels) });
  const labels = () =>
    pick([undefined, [pick(world.labels), "unused"], world.labels.filter((name) => name !== "x")]);
  const edgeOptions = () => ({
    ...label(),
    ...lifetime(),
    weight: pick([1, 1, 1, 2, 0, -1, below(40) / 2 - 4]),
  });
  const ends = () =>
    model.edges.size > 0 && random() < 0.5
      ? endsOf(pick([...model.edges.values()]))
      : [key(), anyKey()];
  const edges = () =>
    Array.from({ length: below(world.bulk) }, () => {
      const [tail, head] = random() < 0.8 ? [key(), anyKey()] : [anyKey(), key()];
      return { tail, head, ...edgeOptions() };
    });

  const both = (verb, ...args) => same(db[verb](...args), model[verb](...args), verb, args);
  const same = (actual, expected, verb, args) => {
    try {
      deepStrictEqual(actual, expected);
    } catch (cause) {
      throw new Error(`${verb}(${JSON.stringify(args).slice(0, 300)}) differs`, { cause });
    }
  };
  const paged = (verb, field, modelVerb, ...args) => {
    const limit = pick(world.keys > 100 ? [60, 1000] : world.keys > 10 ? [20, 1000] : [1, 2, 1000]);
    const read = (cursor) => db[verb](...args.slice(0, -1), { ...args.at(-1), limit, cursor });
    same(allPages(field, read), model[modelVerb](...args), verb, args);
  };
  const illuminate = () => {
    // Its in-degrees count what is not swept yet.
    const tfidf = sweep !== "never" && random() < 0.3;
    if (tfidf) db.sweep();
    const seeds = pick([[key()], [key()], [key(), anyKey()]]);
    const options = {
      step: world.hubs ? 1 : pick([0, 1, 2, 2, 3]),
      k: pick([0, 1, 2, 3, 10, 10, 40, 1500]),
      tfidf,
      labels: random() < 0.3 ? "all" : labels(),
      direction: pick(["out", "out", "in", "both"]),
      prefix: pick(["", "", "", "a", "b1"]),
      minWeight: pick([undefined, undefined, undefined, 0, 2]),
      lightest: random() < 0.15,
    };
    same({ ...db.illuminate(seeds, options) }, model.illuminate(seeds, options), "illuminate", [
      seeds,
      options,
    ]);
  };

  let ticks = 0;
  const actions = [
    () => both("putVertex", rarelyHub(), pick([null, "v", "w"]), lifetime()),
    () => both("putVertexIfAbsent", key(), "first", lifetime()),
    () => both("renewVertex", rarelyHub(), lifetime()),
    () => random() < 0.3 && both("deleteVertex", rarelyHub()),
    ...Array(4).fill(() => both("addEdge", ...ends(), edgeOptions())),
    () => both("putEdge", ...ends(), edgeOptions()),
    () => both("addEdges", edges()),
    () => both(pick(["addEdges", "putEdges"]), edges()),
    () => both("renewEdge", ...ends(), { ...label(), ...lifetime() }),
    () => both("deleteEdge", ...ends(), label()),
    () =>
      random() < 0.2 && both("setHalfLife", pick(["x", "x", ""]), pick([`${TICK_MS}ms`, "never"])),
    () => {
      const jump = Math.min(pick([1, 1, 1, 2, 5]), MAX_TICKS - ticks);
      ticks += jump;
      model.advance(jump * TICK_MS);
    },
    () => sweep === "now and then" && db.sweep(),
    () => both("getVertex", key()),
    () => both("getEdge", ...ends(), label()),
    () => both("degree", key(), { labels: labels() }),
    ...Array(5).fill(illuminate),
    () =>
      paged("listEdges", "edges", "allEdgesOf", key(), {
        direction: pick(["out", "in", "both"]),
        labels: labels(),
      }),
    () => paged("scanVertices", "vertices", "allVertices", { prefix: pick(["", "a", "b1"]) }),
    () =>
      paged("scanEdges", "edges", "allEdges", {
        prefix: pick(["", "b"]),
        labels: labels(),
        contributions: random() < 0.5,
      }),
  ];
  for (let step = 0; step < world.steps; step++) pick(actions)();

  db.sweep();
  const contributions = model.allEdges({
    prefix: "",
    labels: undefined,
    contributions: true,
  }).length;
  const stats = db.stats();
  same(
    [stats.vertices, stats.edges, stats.contributions],
    [model.vertices.size, model.edges.size, contributions],
    "stats",
    [],
  );
  db.deleteVertices([...model.vertices.keys()]);
  db.sweep();
  same(db.stats().usedBytes, 0, "stats", ["after deleting everything"]);
  db.close();
}

function endsOf({ tail, head }) {
  return [tail, head];
}

function lehmer(seed) {
  const modulus = 2 ** 31 - 1;
  let state = (Math.abs(seed) % (modulus - 1)) + 1;
  return () => (state = (state * 48271) % modulus) / modulus;
}
