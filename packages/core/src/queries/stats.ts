import type { HalfLife, Stats } from "../api/types.js";
import type { GraphState } from "../store/graph-state.js";
import type { Store } from "../store/store.js";

export function getStats(store: Store): Stats {
  const { vertices, edgeTable, edges, labels } = store.graph;
  return {
    vertices: vertices.count,
    edges: edgeTable.count,
    contributions: edgeTable.count - edges.treeCount + edges.trees.nodes.count,
    labels: labels.count,
    usedBytes: store.graph.usedBytes,
    sweepLagMs: Math.max(0, store.now() - store.earliestDeadline),
  };
}

export function listHalfLives(store: Store): HalfLife[] {
  return halfLivesOf(store.graph);
}

/** The labels that have a half-life, in order. */
export function halfLivesOf({ labels }: GraphState): HalfLife[] {
  const all = labels.decays().map(({ label, decay }) => ({ label, halfLifeMs: decay.halfLifeMs }));
  return all.filter(({ halfLifeMs }) => halfLifeMs !== Infinity);
}
