import type { Path } from "../graph/elements.js";
import { CycleError } from "../graph/graph-error.js";
import type { GraphView } from "../graph/graph-view.js";
import { firstNegative, NONE, type IndexedGraph } from "../graph/indexed-graph.js";
import type { ReadonlyGraph } from "../graph/readonly-graph.js";
import { bellmanFord } from "./bellman-ford.js";
import type { PathTree } from "./dijkstra.js";
import { costsOf, viewOf, WEIGHT_OPTIONS, type WeightOptions } from "./inputs.js";
import { tracePath } from "./path-tracing.js";
import { twoWayDijkstra } from "./two-way-dijkstra.js";

/**
 * The lightest path from `source` to `target`, or undefined if there is none. It uses Dijkstra's search
 * from both ends, O(E log V). If a weight is negative it uses Bellman-Ford, O(V · E), and throws a
 * `CycleError` when the source reaches a negative cycle.
 */
export function shortestPath<K, V, E>(
  graph: ReadonlyGraph<K, V, E>,
  source: NoInfer<K>,
  target: NoInfer<K>,
  options: WeightOptions<NoInfer<K>, NoInfer<E>> = {},
): Path<K, E> | undefined {
  const view = viewOf(graph, options, WEIGHT_OPTIONS);
  const [from, to] = [view.indexOf(source), view.indexOf(target)];
  const costs = costsOf(view, options.weight);
  if (firstNegativeCost(view.indexed, costs) !== NONE) {
    return pathInTree(view, signedPathTree(view, [from], costs), to, costs);
  }
  // A weight function has run by now, and could have changed the graph.
  const lists = options.weight ? undefined : view.liveEdgeLists;
  const path = twoWayDijkstra(view.indexed, from, to, costs, lists);
  return path && view.path(path, costs);
}

export function firstNegativeCost(graph: IndexedGraph, costs: ArrayLike<number>): number {
  return costs === graph.weights ? graph.firstNegativeEdge : firstNegative(costs);
}

/** Bellman-Ford's tree, or the error that shows a negative cycle. */
export function signedPathTree<K, E>(
  view: GraphView<K, E>,
  sources: number[],
  costs: ArrayLike<number>,
): PathTree {
  const found = bellmanFord(view.indexed, sources, costs);
  if (!("cycle" in found)) return found;
  const { vertices, weight } = view.path(found.cycle, costs);
  throw new CycleError(`no path is shortest, as a cycle weighs ${weight}`, vertices);
}

export function pathInTree<K, E>(
  view: GraphView<K, E>,
  { distances, parentEdges }: PathTree,
  target: number,
  costs: ArrayLike<number>,
): Path<K, E> | undefined {
  if (distances[target] === Infinity) return undefined;
  return view.path(tracePath(view.indexed, parentEdges, target), costs);
}
