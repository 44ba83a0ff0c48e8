// Measures one library, in a process of its own, and prints the results as JSON.
import { median } from "../harness/statistics.js";
import { CONTENDERS } from "./contenders.js";
import { ROUTE_COUNT, seededWorkload, type EdgeList } from "./workload.js";

export interface Measurement {
  readonly value: number;
  readonly answer?: number;
}

/** A task that the library lacks is missing; one that it fails is the error's message. */
export type Results = Record<string, Measurement | string | undefined>;

/** A task is repeated until it has had this long, or has run `MAX_ROUNDS` times. */
const BUDGET_MS = 1000;
const MAX_ROUNDS = 5;

const [name, edgeCount] = process.argv.slice(2);
const contender = CONTENDERS[name];
const { edges, acyclicEdges, source, routes } = seededWorkload(Number(edgeCount));
const results: Results = {};

function usedBytes(): number {
  // The second collection waits for the first to finish freeing array buffers.
  gc!();
  gc!();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return heapUsed + arrayBuffers;
}

function time<T>(task: string, graph: unknown, run: () => T, summary: (result: T) => number): void {
  const samples: number[] = [];
  let result: T;
  try {
    do {
      contender.forget?.(graph);
      const start = performance.now();
      result = run();
      samples.push(performance.now() - start);
    } while (samples.length < MAX_ROUNDS && samples.reduce((a, b) => a + b) < BUDGET_MS);
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    results[task] = error.message;
    return;
  }
  results[task] = { value: median(samples), answer: summary(result) };
}

function totalWeight(graph: unknown, count: number): number {
  return routes.slice(0, count).reduce((sum, ends) => sum + contender.route(graph, ...ends), 0);
}

function forwardEdges(order: string[], { tails, heads }: EdgeList): number {
  const positions = new Map(order.map((key, position) => [key, position]));
  return tails.filter((tail, edge) => positions.get(tail)! < positions.get(heads[edge])!).length;
}

function measureCyclic(): void {
  const before = usedBytes();
  const start = performance.now();
  const graph = contender.build(edges);
  results.build = { value: performance.now() - start };
  const targets = routes.map((route) => route[1]);
  if (contender.bfs) time("bfs", graph, () => contender.bfs!(graph, source), Number);
  if (contender.dijkstra) {
    time("dijkstra", graph, () => contender.dijkstra!(graph, source, targets), Number);
  }
  if (contender.strongComponents) {
    time("strongComponents", graph, () => contender.strongComponents!(graph), Number);
  }
  time("firstRoute", graph, () => totalWeight(graph, 1), Number);
  time("routes", graph, () => totalWeight(graph, ROUTE_COUNT), Number);
  // Taken last, and after a whole search, so that it includes the indexes that searches leave behind.
  if (contender.forget) contender.bfs?.(graph, source);
  results.memory = { value: (usedBytes() - before) / edges.tails.length };
  totalWeight(graph, 1);
}

function measureAcyclic(): void {
  if (!contender.topologicalSort) return;
  const graph = contender.build(acyclicEdges);
  const sort = (): string[] => contender.topologicalSort!(graph);
  time("topologicalSort", graph, sort, (order) => forwardEdges(order, acyclicEdges));
}

measureCyclic();
measureAcyclic();
console.log(JSON.stringify(results));
