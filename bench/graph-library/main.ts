// The graph library beside graphology and ngraph. Every timed call starts as it would straight after
// building: each library has its lists of edges, and Lantern has none of its algorithms' indexes.
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { benchOptions } from "../harness/options.js";
import { against, figure, printTable } from "../harness/report.js";
import type { Results } from "./measure.js";
import { ROUTE_COUNT } from "./workload.js";

const edgeCount = benchOptions().quick ? 50_000 : 1_000_000;
const TASKS = {
  build: "Build",
  bfs: "Breadth-first search",
  dijkstra: "Dijkstra, to every vertex",
  firstRoute: "Dijkstra, one route",
  routes: `Dijkstra, ${ROUTE_COUNT} routes`,
  strongComponents: "Strong components",
  topologicalSort: "Topological sort",
};

function measure(name: string): Results {
  // graphology's strong components recurse once for each vertex, which Node's usual stack cannot hold.
  const stackKibibytes = 64 * 1024;
  const node = [process.execPath, ...process.execArgv, "--expose-gc", "--max-old-space-size=3072"];
  const script = [join(import.meta.dirname, "measure.ts"), name, String(edgeCount)];
  const command = `ulimit -s ${2 * stackKibibytes} && exec "$@"`;
  const args = ["-c", command, "sh", ...node, `--stack-size=${stackKibibytes}`, ...script];
  return JSON.parse(execFileSync("sh", args, { encoding: "utf8" })) as Results;
}

const [ours, graphology, ngraph] = ["Lantern", "graphology", "ngraph"].map(measure);

function cell(results: Results, task: string): string {
  const result = results[task];
  return typeof result === "object" ? figure(result.value) : (result ?? "–");
}

/** How many times Lantern's figure the peer's is, once their answers are known to agree. */
function ratio(peer: Results, task: string, atLeast?: number): string {
  const [mine, theirs] = [ours[task], peer[task]];
  if (typeof mine !== "object" || typeof theirs !== "object") return "–";
  if (mine.answer !== theirs.answer) {
    throw new Error(`The answers to ${task} differ: ${mine.answer} and ${theirs.answer}.`);
  }
  const times = theirs.value / mine.value;
  return atLeast === undefined ? `${figure(times)}×` : against(times, { atLeast });
}

const row = (
  title: string,
  task: string,
  overGraphology: number,
  overNgraph?: number,
): string[] => [
  title,
  ...[ours, graphology, ngraph].map((results) => cell(results, task)),
  ratio(graphology, task, overGraphology),
  ratio(ngraph, task, overNgraph),
];

printTable(
  `The graph library on ${figure(edgeCount)} edges, index building included`,
  ["Task", "Lantern", "graphology", "ngraph", "Against graphology", "Against ngraph"],
  [
    ...Object.entries(TASKS).map(([task, title]) => row(`${title} (ms)`, task, 3, 1)),
    row("Memory (bytes per edge)", "memory", 2),
  ],
);
