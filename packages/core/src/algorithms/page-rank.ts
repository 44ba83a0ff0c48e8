import { badArgument, edgeError } from "../graph/graph-error.js";
import { byKey } from "../graph/graph-view.js";
import { NONE, type IndexedGraph } from "../graph/indexed-graph.js";
import type { ReadonlyGraph } from "../graph/readonly-graph.js";
import { checkCount, viewOf, type EdgeTypeOption } from "./inputs.js";

export interface PageRankOptions extends EdgeTypeOption {
  /** The chance of following an edge, and not jumping anywhere. From 0 to 1; default 0.85. */
  readonly damping?: number;
  /** The most rounds to run. Default: 200. */
  readonly iterations?: number;
  /** Stops early once a round moves the ranks by no more than this in total. Default: 1e-10. */
  readonly tolerance?: number;
  /** Follows edges in proportion to their weights, which may not be negative. Default: false. */
  readonly weighted?: boolean;
}

const OPTIONS = ["damping", "iterations", "tolerance", "weighted", "edgeType"];

/**
 * Each vertex's PageRank; together they add up to 1. A vertex with no way out shares its rank among
 * all. O(V + E) for each round.
 */
export function pageRank<K, V, E>(
  graph: ReadonlyGraph<K, V, E>,
  options: PageRankOptions = {},
): Map<K, number> {
  const view = viewOf(graph, options, OPTIONS);
  const { damping = 0.85, iterations = 200, tolerance = 1e-10, weighted = false } = options;
  if (!Number.isFinite(damping) || damping < 0 || damping > 1) {
    throw badArgument("damping", "from 0 to 1", damping);
  }
  if (!(tolerance >= 0)) throw badArgument("tolerance", "0 or more", tolerance);
  if (checkCount("iterations", iterations) === Infinity) {
    throw badArgument("iterations", "finite", iterations);
  }
  const { indexed } = view;
  if (weighted && indexed.firstNegativeEdge !== NONE) {
    const edge = view.edge(indexed.firstNegativeEdge);
    throw edgeError("FAILED_PRECONDITION", edge, "is negative, so it cannot carry rank");
  }

  const shares = arcShares(indexed, weighted);
  let ranks: Float64Array = new Float64Array(indexed.vertexCount).fill(1 / indexed.vertexCount);
  let next: Float64Array = new Float64Array(indexed.vertexCount);
  for (let round = 0, change = Infinity; round < iterations && change > tolerance; round++) {
    change = spread(indexed, shares, damping, ranks, next);
    [ranks, next] = [next, ranks];
  }
  return byKey(view, ranks);
}

/** The part of its vertex's rank that each arc carries. */
function arcShares(graph: IndexedGraph, weighted: boolean): Float64Array {
  const { offsets, edges } = graph.outgoing;
  const shares = new Float64Array(edges.length);
  for (let vertex = 0; vertex < graph.vertexCount; vertex++) {
    const [start, end] = [offsets[vertex], offsets[vertex + 1]];
    let total = 0;
    for (let arc = start; arc < end; arc++) {
      total += shares[arc] = weighted ? graph.weights[edges[arc]] : 1;
    }
    for (let arc = start; arc < end && total > 0; arc++) shares[arc] /= total;
  }
  return shares;
}

/** One round, from `ranks` into `next`. Returns how far the ranks moved. */
function spread(
  graph: IndexedGraph,
  shares: Float64Array,
  damping: number,
  ranks: Float64Array,
  next: Float64Array,
): number {
  const { offsets, targets } = graph.outgoing;
  next.fill(0);
  for (let vertex = 0; vertex < ranks.length; vertex++) {
    const rank = damping * ranks[vertex];
    for (let arc = offsets[vertex], end = offsets[vertex + 1]; arc < end; arc++) {
      next[targets[arc]] += rank * shares[arc];
    }
  }
  // Whatever no edge carried, by damping or from dead ends, is shared evenly.
  const jump = Math.max(0, 1 - next.reduce((sum, rank) => sum + rank, 0)) / ranks.length;
  let change = 0;
  for (let vertex = 0; vertex < ranks.length; vertex++) {
    next[vertex] += jump;
    change += Math.abs(next[vertex] - ranks[vertex]);
  }
  return change;
}
