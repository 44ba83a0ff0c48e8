import fc from "fast-check";
import { deepStrictEqual } from "node:assert";
import { test } from "vitest";
import { illuminateRequest } from "../api/read-requests.js";
import { illuminate } from "../queries/illuminate.js";
import { packed } from "../wire/test-support/packed.js";
import { cell } from "./commands.js";
import { IN, OUT } from "./port-table.js";
import { NONE } from "./rows.js";
import { Store } from "./store.js";

const START_MS = 1e12;

const keyOf = (number) => (number % 3 === 0 ? `a long key, number ${number}` : `k${number}`);

/** Keys repeat and some go unused, which the client never sends but the protocol allows. */
function commandOf(random, { keyCount, labelNames, expiredShare }, nowMs) {
  const below = (count) => Math.floor(random() * count);
  const skewed = (count) => Math.floor(random() ** 2 * count);
  const keys = Array.from({ length: keyCount }, () => keyOf(below(keyCount)));
  const length = below(1500);
  const column = (value) => Array.from({ length: random() < 0.3 ? 1 : length || 1 }, value);
  return {
    kind: random() < 0.5 ? "addEdges" : "putEdges",
    keys,
    tails: Array.from({ length }, () => skewed(keyCount)),
    heads: Array.from({ length }, () => skewed(keyCount)),
    weights: column(() => below(9) - 2),
    labels: column(() => below(labelNames.length)),
    labelNames,
    deadlines: column(() => nowMs + (random() < expiredShare ? 0 : 1000 * (1 + below(4)))),
    eventTimesMs: column(() => (random() < 0.5 ? NaN : nowMs - below(5000))),
  };
}

function oneByOne({ kind, keys, tails, heads, labelNames, ...columns }) {
  return tails.map((tail, row) => ({
    kind: kind.slice(0, -1),
    tail: keys[tail],
    head: keys[heads[row]],
    label: labelNames[cell(columns.labels, row)],
    weight: cell(columns.weights, row),
    deadline: cell(columns.deadlines, row),
    eventTimeMs: cell(columns.eventTimesMs, row),
  }));
}

function observedStore() {
  const store = new Store({ clock: () => START_MS, sweepOnWrite: false });
  const { graph } = store;
  const { ports, edgeTable, edges, labels } = graph;
  const nameOf = (edge) => ({
    tail: ports.keyOf(edgeTable.tailOf(edge)),
    head: ports.keyOf(edgeTable.headOf(edge)),
    label: labels.nameOf(edges.labelOf(edge)),
  });
  const describe = (edge) =>
    [...Object.values(nameOf(edge)), edgeTable.ceilingOf(edge), edges.deadlineOf(edge)].join();
  const events = [];
  graph.hooks.observer = {
    vertexChanged() {},
    edgeChanged: (change, edge, written) => events.push(`${change} ${written} ${describe(edge)}`),
  };
  const rows = (table) => Array.from({ length: table.end - 1 }, (_, row) => row + 1);
  const state = () => ({
    events: events.splice(0),
    indexed: edges.adjacency.index.count,
    edges: rows(edgeTable)
      .filter((edge) => edgeTable.tailOf(edge) !== NONE)
      .map((edge) => `${describe(edge)} ${graph.findLiveEdge(nameOf(edge), graph.timeMs) === edge}`)
      .sort(),
    vertices: rows(ports)
      .filter((port) => ports.deadlineOf(port) > 0)
      .map((port) =>
        [
          ports.keyOf(port),
          ports.deadlineOf(port),
          ports.degreeOf(port, OUT),
          ports.degreeOf(port, IN),
        ].join(),
      )
      .sort(),
    // This also ranks lists, which the next write must keep in order.
    walk: illuminate(
      store,
      illuminateRequest(["k1", "k2"], { step: 2, k: 3, direction: "both" }),
    ).toSubgraph().edges,
  });
  return { store, events, state };
}

test.each([
  ["sparse", { keyCount: 3000, labelNames: [""], expiredShare: 0 }],
  ["lists that become long", { keyCount: 150, labelNames: [""], expiredShare: 0 }],
  ["mostly repeats", { keyCount: 6, labelNames: ["", "x"], expiredShare: 0.01 }],
  [
    "labelled, and some expired",
    { keyCount: 80, labelNames: ["x", "fading", "x"], expiredShare: 0.05 },
  ],
])("a bulk write does what its rows do one by one: %s", (_, world) => {
  const property = fc.property(fc.noShrink(fc.integer({ min: 1, max: 2 ** 30 })), (seed) => {
    const random = () => (seed = (seed * 48_271) % 2_147_483_647) / 2_147_483_647;
    const [bulk, single] = [observedStore(), observedStore()];
    const fading = { kind: "setHalfLife", label: "fading", halfLifeMs: 700 };
    for (let timeMs = START_MS; timeMs < START_MS + 8000; timeMs += 1000) {
      const command = commandOf(random, world, timeMs);
      const keys = random() < 0.5 ? command.keys : packed(command.keys);
      bulk.store.apply({ timeMs, commands: [fading, { ...command, keys }] });
      single.store.apply({ timeMs, commands: [fading, ...oneByOne(command)] });
      deepStrictEqual(bulk.state(), single.state());
      if (random() < 0.5) continue;
      for (const { store, events } of [bulk, single]) {
        store.sweep(Infinity);
        events.length = 0;
      }
    }
  });
  fc.assert(property, { numRuns: 6 });
});
