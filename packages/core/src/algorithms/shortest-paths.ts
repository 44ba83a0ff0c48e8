import type { Path } from "../graph/elements.js";
import type { GraphView } from "../graph/graph-view.js";
import { indexesWhere, NONE } from "../graph/indexed-graph.js";
import type { ReadonlyGraph } from "../graph/readonly-graph.js";
import { bellmanFord } from "./bellman-ford.js";
import { dijkstra, type PathTree } from "./dijkstra.js";
import { costsOf, viewOf, WEIGHT_OPTIONS, type WeightOptions } from "./inputs.js";
import { firstNegativeCost, pathInTree, signedPathTree } from "./shortest-path.js";

/** The lightest paths from one vertex, in the graph as it was when they were found. */
export interface ShortestPaths<K = string, E = unknown> {
  readonly source: K;
  /** Infinity if the source does not reach the target. O(1). */
  distanceTo(target: K): number;
  /** Undefined if the source does not reach the target. O(length of the path). */
  pathTo(target: K): Path<K, E> | undefined;
  /** The distance of each vertex that the source reaches. O(V). */
  distances(): Map<K, number>;
}

/**
 * The lightest paths from `source` to everywhere, by Dijkstra, O(E log V). If a weight is negative it
 * uses Bellman-Ford, O(V · E), and throws a `CycleError` when the source reaches a negative cycle.
 */
export function shortestPaths<K, V, E>(
  graph: ReadonlyGraph<K, V, E>,
  source: NoInfer<K>,
  options: WeightOptions<NoInfer<K>, NoInfer<E>> = {},
): ShortestPaths<K, E> {
  const view = viewOf(graph, options, WEIGHT_OPTIONS);
  const from = view.indexOf(source);
  const costs = costsOf(view, options.weight);
  const tree =
    firstNegativeCost(view.indexed, costs) === NONE
      ? dijkstra(view.indexed, from, costs)
      : signedPathTree(view, [from], costs);
  return present(view, from, tree, costs);
}

/**
 * `shortestPaths` from each vertex in turn, lazily, by Johnson's algorithm. Throws a `CycleError` at
 * once if there is a negative cycle. O(E log V) for each source, after O(V · E) for negative weights.
 */
export function allPairsShortestPaths<K, V, E>(
  graph: ReadonlyGraph<K, V, E>,
  options: WeightOptions<NoInfer<K>, NoInfer<E>> = {},
): Generator<ShortestPaths<K, E>, void> {
  const view = viewOf(graph, options, WEIGHT_OPTIONS);
  const costs = costsOf(view, options.weight);
  const treeFrom = johnson(view, costs);
  return (function* () {
    for (let source = 0; source < view.indexed.vertexCount; source++) {
      yield present(view, source, treeFrom(source), costs);
    }
  })();
}

/** A cycle of negative weight, if there is one. An undirected edge counts, there and back. O(V · E). */
export function findNegativeCycle<K, V, E>(
  graph: ReadonlyGraph<K, V, E>,
  options: WeightOptions<NoInfer<K>, NoInfer<E>> = {},
): Path<K, E> | undefined {
  const view = viewOf(graph, options, WEIGHT_OPTIONS);
  const costs = costsOf(view, options.weight);
  const everywhere = indexesWhere(view.indexed.vertexCount, () => true);
  const found = bellmanFord(view.indexed, everywhere, costs);
  return "cycle" in found ? view.path(found.cycle, costs) : undefined;
}

/** Shifts costs by a potential at each vertex until none is negative, so that Dijkstra can serve. */
export function johnson<K, E>(
  view: GraphView<K, E>,
  costs: ArrayLike<number>,
): (source: number) => PathTree {
  const graph = view.indexed;
  if (firstNegativeCost(graph, costs) === NONE) return (source) => dijkstra(graph, source, costs);
  const everywhere = indexesWhere(graph.vertexCount, () => true);
  const potentials = signedPathTree(view, everywhere, costs).distances;
  const shifted = Float64Array.from(costs, (cost, edge) =>
    Math.max(0, cost + potentials[graph.tails[edge]] - potentials[graph.heads[edge]]),
  );
  return (source) => {
    const tree = dijkstra(graph, source, shifted);
    for (const vertex of everywhere) {
      tree.distances[vertex] += potentials[vertex] - potentials[source];
    }
    return tree;
  };
}

function present<K, E>(
  view: GraphView<K, E>,
  source: number,
  tree: PathTree,
  costs: ArrayLike<number>,
): ShortestPaths<K, E> {
  return {
    source: view.key(source),
    distanceTo: (target) => tree.distances[view.indexOf(target)],
    pathTo: (target) => pathInTree(view, tree, view.indexOf(target), costs),
    distances() {
      const distances = new Map<K, number>();
      tree.distances.forEach((distance, vertex) => {
        if (distance !== Infinity) distances.set(view.key(vertex), distance);
      });
      return distances;
    },
  };
}
