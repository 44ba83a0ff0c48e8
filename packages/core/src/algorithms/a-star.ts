import { IndexHeap } from "../collections/index-heap.js";
import type { Path } from "../graph/elements.js";
import { badArgument, edgeError, vertexError } from "../graph/graph-error.js";
import { NONE } from "../graph/indexed-graph.js";
import type { ReadonlyGraph } from "../graph/readonly-graph.js";
import { quote } from "../quote.js";
import { emptyPathTree } from "./dijkstra.js";
import { costsOf, viewOf, WEIGHT_OPTIONS, type WeightOptions } from "./inputs.js";
import { firstNegativeCost, pathInTree } from "./shortest-path.js";

/**
 * A path from `source` to `target`, searched in the direction that `estimate` suggests. It is the
 * lightest if no estimate is above the true weight left to go. No weight may be negative. O(E log V)
 * when no estimate drops by more than the edge crossed; otherwise vertices can be searched again.
 */
export function aStar<K, V, E>(
  graph: ReadonlyGraph<K, V, E>,
  source: NoInfer<K>,
  target: NoInfer<K>,
  estimate: (vertex: K) => number,
  options: WeightOptions<NoInfer<K>, NoInfer<E>> = {},
): Path<K, E> | undefined {
  const view = viewOf(graph, options, WEIGHT_OPTIONS);
  const [from, to] = [view.indexOf(source), view.indexOf(target)];
  if (typeof estimate !== "function") throw badArgument("estimate", "a function", estimate);
  const costs = costsOf(view, options.weight);
  const negative = firstNegativeCost(view.indexed, costs);
  if (negative !== NONE) {
    throw edgeError("FAILED_PRECONDITION", view.edge(negative), "is negative; use shortestPath");
  }

  const { offsets, targets, edges } = view.indexed.outgoing;
  const tree = emptyPathTree(view.indexed.vertexCount);
  const { distances, parentEdges } = tree;
  const estimates = new Float64Array(view.indexed.vertexCount);
  const frontier = new IndexHeap(view.indexed.vertexCount);
  distances[from] = 0;
  for (let vertex = from; vertex !== NONE && vertex !== to; vertex = frontier.pop()) {
    for (let arc = offsets[vertex]; arc < offsets[vertex + 1]; arc++) {
      const next = targets[arc];
      const distance = distances[vertex] + costs[edges[arc]];
      if (distance >= distances[next]) continue;
      if (distances[next] === Infinity && next !== to) {
        estimates[next] = checkedEstimate(estimate, view.key(next));
      }
      distances[next] = distance;
      parentEdges[next] = edges[arc];
      frontier.set(next, distance + estimates[next]);
    }
  }
  return pathInTree(view, tree, to, costs);
}

function checkedEstimate<K>(estimate: (vertex: K) => number, key: K): number {
  const value = estimate(key);
  if (typeof value === "number" && !Number.isNaN(value)) return value;
  throw vertexError("INVALID_ARGUMENT", key, `needs a number as its estimate, not ${quote(value)}`);
}
