// Illuminate in process, beside graphology.
import { Lantern } from "@lantern/core";
import { checkAgreement } from "../harness/agreement.js";
import { inChunks, loadEdgeList } from "../harness/edge-list.js";
import { benchOptions } from "../harness/options.js";
import { against, printTable } from "../harness/report.js";
import { serially, takeTurns } from "../harness/throughput.js";
import { graphologyWalk } from "./graphology-walk.js";

const { dataset, quick } = benchOptions();
const { name, edges, seeds } = loadEdgeList(dataset);
const query = { step: 2, k: 10 };

const plain = new Lantern();
const fading = new Lantern();
const written = new Lantern();
fading.setHalfLife("", "1h");
for (const chunk of inChunks(edges, 100_000))
  for (const db of [plain, fading, written]) db.putEdges(chunk);
const graphology = graphologyWalk(edges, query.step, query.k);
await checkAgreement(
  "graphology",
  seeds,
  (seed) => plain.illuminate(seed, query).edges,
  graphology,
);

const seed = (turn: number): string => seeds[turn % seeds.length];
const [withTfidf, withTree] = [
  { ...query, tfidf: true },
  { ...query, tree: "spt_relevance" as const },
];
// Every edge passes this filter, but with one a list's kept TF-IDF front cannot be used.
const withFilter = { ...withTfidf, minWeight: -Number.MAX_VALUE };
const readThenWrite = (turn: number): void => {
  const { edges } = written.illuminate(seed(turn), withTfidf);
  const { tail, head } = edges[turn % edges.length];
  if (turn % 9 === 0) written.addEdge(tail, head, { weight: 0.5 });
};
const results = await takeTurns(
  {
    Lantern: serially((turn) => plain.illuminate(seed(turn), query)),
    "Lantern, TF-IDF": serially((turn) => plain.illuminate(seed(turn), withTfidf)),
    "Lantern, TF-IDF, 1 call in 10 a write": serially(readThenWrite),
    "Lantern, TF-IDF with a filter": serially((turn) => plain.illuminate(seed(turn), withFilter)),
    "Lantern, half-life": serially((turn) => fading.illuminate(seed(turn), query)),
    "Lantern, shortest-path tree": serially((turn) => plain.illuminate(seed(turn), withTree)),
    graphology: serially((turn) => graphology(seed(turn))),
  },
  quick,
);

const lead = against(results.Lantern.perSecond / results.graphology.perSecond, { atLeast: 30 });
printTable(
  `Illuminate in process, step 2, k 10, on ${name}`,
  ["", "calls/s", "median µs", "p99 µs", "against graphology"],
  Object.entries(results).map(([label, { perSecond, medianMs, p99Ms }]) => [
    label,
    perSecond,
    1000 * medianMs,
    1000 * p99Ms,
    label === "Lantern" ? lead : "",
  ]),
);
