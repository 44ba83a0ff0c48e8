// The quality and latency of `recommend`, embedded, and the latency of the other queries.
// `--dataset` takes a CSV file of user, item, rating and time, such as MovieLens's ratings.csv.
import { type EdgeInput, Lantern, type LanternOptions, type RecommendOptions } from "@lantern/core";
import { basename } from "node:path";
import { benchOptions } from "../harness/options.js";
import { against, printTable, type Target } from "../harness/report.js";
import { median, percentile } from "../harness/statistics.js";
import { EDGES_PER_CALL } from "../harness/synthetic-edges.js";
import { type Histories, readHistories, split, syntheticHistories } from "./histories.js";

const { dataset, quick } = benchOptions();
const LARGE_EDGES = quick ? 500_000 : 10_000_000;
const LARGE_QUERIES = quick ? 200 : 1000;
const CUTOFF = 10;

function load(histories: Iterable<[string, string[]]>, options?: LanternOptions): Lantern {
  const db = new Lantern(options);
  const edges: EdgeInput[] = [];
  for (const [tail, items] of histories) {
    for (const head of items) edges.push({ tail, head });
    if (edges.length >= EDGES_PER_CALL) db.addEdges(edges.splice(0));
  }
  db.addEdges(edges);
  return db;
}

/** The mean over users, where every held-out item is worth 1. */
function ndcg(heldOut: Histories, rank: (user: string) => string[]): number {
  const gain = (hits: boolean[]): number =>
    hits.slice(0, CUTOFF).reduce((sum, hit, at) => sum + Number(hit) / Math.log2(at + 2), 0);
  let total = 0;
  for (const [user, items] of heldOut) {
    total += gain(rank(user).map((key) => items.includes(key))) / gain(items.map(() => true));
  }
  return total / heldOut.size;
}

function qualityRow(name: string, histories: Histories, target?: Target): (string | number)[] {
  const { known, heldOut } = split(histories);
  const db = load(known);
  const recommended = (options?: RecommendOptions): number =>
    ndcg(heldOut, (user) => db.recommend(user, options).items.map(({ key }) => key));
  const popular = db.top({ limit: 5000 }).map(({ key }) => key);
  const mostPopular = ndcg(heldOut, (user) => {
    const seen = new Set(known.get(user));
    return popular.filter((key) => !seen.has(key)).slice(0, CUTOFF);
  });
  const walk = target ? against(recommended(), target, "") : recommended();
  return [
    name,
    mostPopular,
    quick || target === undefined ? "" : recommended({ method: "pagerank", prefix: "item:" }),
    walk,
  ];
}

function latencyRow(
  name: string,
  keys: string[],
  query: (key: string) => object,
  targets: { medianMs?: number; p99Ms?: number } = {},
): (string | number)[] {
  let truncated = 0;
  const timesMs = keys.map((key) => {
    const startMs = performance.now();
    const answer = query(key);
    const elapsedMs = performance.now() - startMs;
    if ("truncated" in answer && answer.truncated) truncated++;
    return elapsedMs;
  });
  const shown = (valueMs: number, atMost?: number): string | number =>
    atMost === undefined ? valueMs : against(valueMs, { atMost }, "");
  return [
    name,
    shown(median(timesMs), targets.medianMs),
    shown(percentile(timesMs, 0.99), targets.p99Ms),
    Math.max(...timesMs),
    (100 * truncated) / keys.length,
  ];
}

function otherQueries(db: Lantern, users: string[]): (string | number)[][] {
  const firstItemOf = (user: string): string => db.listEdges(user, { limit: 1 }).edges[0].head;
  return [
    latencyRow("recommend, explained", users, (user) => db.recommend(user, { explain: true })),
    latencyRow("recommend, PageRank", users, (user) => db.recommend(user, { method: "pagerank" })),
    latencyRow("similar users", users, (user) => db.similar(user)),
    latencyRow("similar items", users.map(firstItemOf), (item) => db.similar(item)),
    latencyRow("community", users, (user) => db.community(user)),
    latencyRow("paths, either way", users.slice(1), (user) =>
      db.paths(users[0], user, { direction: "both" }),
    ),
    latencyRow("top", users.slice(0, 10), () => db.top({ prefix: "item:" })),
  ];
}

const LATENCY = ["Query", "Median, ms", "p99, ms", "Slowest, ms", "Cut short, %"];

function measureSmall(): void {
  const name = dataset === undefined ? "a synthetic graph" : basename(dataset);
  const histories =
    dataset === undefined ? new Map(syntheticHistories(30_000)) : readHistories(dataset);
  const { known } = split(histories);
  printTable(
    `NDCG@${CUTOFF} on ${name}`,
    ["Held out", "Most popular", "PageRank", "Walk (the default)"],
    [
      qualityRow("Validation: the last fifth of the rest", known),
      qualityRow(
        "Test: each user's last fifth",
        histories,
        dataset === undefined ? undefined : { atLeast: 0.12 },
      ),
    ],
  );
  const db = load(known);
  const users = [...known.keys()];
  printTable(`Latency on ${name} (${db.stats().edges} edges)`, LATENCY, [
    latencyRow("recommend", [...users, ...users, ...users], (user) => db.recommend(user), {
      medianMs: 1,
      p99Ms: 5,
    }),
    ...otherQueries(db, users.slice(0, 40)),
  ]);
}

/** No user is asked about twice, and the first row includes ranking each hub for the first time. */
function measureLarge(): void {
  let nowMs = Date.now();
  const db = load(syntheticHistories(LARGE_EDGES), { clock: () => nowMs, autoSweep: false });
  let next = 0;
  const users = (count: number): string[] => Array.from({ length: count }, () => `user:${next++}`);
  const recommend = (user: string): object => db.recommend(user);
  const rows = [
    latencyRow("recommend, straight after loading", users(LARGE_QUERIES), recommend, { p99Ms: 20 }),
    latencyRow("recommend, after that", users(LARGE_QUERIES), recommend, { p99Ms: 20 }),
    ...otherQueries(db, users(20)),
  ];
  // As on a server with steady expiry, between two sweeps.
  for (const user of users(500)) db.addEdge(user, "item:expiring", { ttlMs: 1 });
  nowMs += 1;
  rows.push(
    latencyRow("recommend, with 500 edges unswept", users(LARGE_QUERIES), recommend, { p99Ms: 20 }),
  );
  printTable(`Latency on a synthetic graph (${db.stats().edges} edges)`, LATENCY, rows);
}

measureSmall();
measureLarge();
