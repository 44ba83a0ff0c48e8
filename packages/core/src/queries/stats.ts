import type { HalfLife, Stats } from "../api/types.js";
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
  return store.graph.labels
    .decays()
    .filter(({ decay }) => decay.halfLifeMs !== Infinity)
    .map(({ label, decay }) => ({ label, halfLifeMs: decay.halfLifeMs }));
}
