// What ten times the edges costs each call, in process, where no transport hides it.
import { Lantern } from "@lantern/core";
import { seededRandom } from "../harness/random.js";
import { benchOptions } from "../harness/options.js";
import { against, figure, printTable } from "../harness/report.js";
import { type Load, serially, takeTurns } from "../harness/throughput.js";
import { EDGES_PER_VERTEX, keyOf, syntheticEdges } from "../harness/synthetic-edges.js";

const QUERY = { step: 2, k: 10 };
const BYTES_PER_EDGE = 60;

interface Sized {
  loadMicroseconds: number;
  walk: Load;
  add: Load;
}

await benchGrowth(benchOptions().quick);

async function benchGrowth(quick: boolean): Promise<void> {
  const edgeCount = quick ? 1_000_000 : 10_000_000;
  const [small, large] = [load(edgeCount / 10), load(edgeCount)];
  const walks = await takeTurns({ small: small.walk, large: large.walk }, quick);
  // Short rounds, or the adds would grow the small graph into a large one.
  const adds = await takeTurns({ small: () => small.add(20), large: () => large.add(20) }, quick);
  const [smallArray, largeArray] = [bareAccess(edgeCount / 10), bareAccess(edgeCount)];
  const bare = await takeTurns({ small: () => smallArray(20), large: () => largeArray(20) }, quick);

  const row = (name: string, before: number, after: number): (string | number)[] => [
    name,
    before,
    after,
    against(after / before, { atMost: 2 }),
  ];
  printTable(
    "Growth, embedded: µs for each",
    ["", `${figure(edgeCount / 10)} edges`, `${figure(edgeCount)} edges`, "ratio"],
    [
      row("illuminate, median", 1000 * walks.small.medianMs, 1000 * walks.large.medianMs),
      row("illuminate, p99", 1000 * walks.small.p99Ms, 1000 * walks.large.p99Ms),
      row("addEdge, median", 1000 * adds.small.medianMs, 1000 * adds.large.medianMs),
      row("addEdge, p99", 1000 * adds.small.p99Ms, 1000 * adds.large.p99Ms),
      row("edge loaded, mean", small.loadMicroseconds, large.loadMicroseconds),
      ...(["medianMs", "p99Ms"] as const).map((field) => [
        `a bare array of that size, ${field.slice(0, -2)}`,
        1000 * bare.small[field],
        1000 * bare.large[field],
        `${figure(bare.large[field] / bare.small[field])}×`,
      ]),
    ],
  );
}

/** What the machine alone makes of the two sizes: about as many waits for memory as an add has. */
function bareAccess(edgeCount: number): Load {
  const cells = new Int32Array((edgeCount * BYTES_PER_EDGE) / 4).fill(1);
  const random = seededRandom(9);
  return serially(() => {
    for (let step = 0, last = 0; step < 10; step++) {
      last = cells[Math.floor(random() * (cells.length - 1)) + last]++ & 1;
    }
  });
}

function load(edgeCount: number): Sized {
  const db = new Lantern();
  let loadMs = 0;
  for (const chunk of syntheticEdges(edgeCount)) {
    const startMs = performance.now();
    db.putEdges(chunk);
    loadMs += performance.now() - startMs;
  }
  const random = seededRandom(8);
  const anyKey = (): string => keyOf(Math.floor((random() * edgeCount) / EDGES_PER_VERTEX));
  // A list is ranked by the first query to read it. Both graphs are timed with that behind them.
  for (let vertex = 0; vertex < edgeCount / EDGES_PER_VERTEX; vertex++)
    db.illuminate(keyOf(vertex));
  return {
    loadMicroseconds: (1000 * loadMs) / edgeCount,
    walk: serially(() => db.illuminate(anyKey(), QUERY)),
    add: serially(() => db.addEdge(anyKey(), anyKey())),
  };
}
