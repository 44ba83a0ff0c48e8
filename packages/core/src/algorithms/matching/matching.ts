// A matching is a set of edges of which no two share a vertex. Direction is ignored, no self-loop is
// ever used, and the edges come in the order they were added.

import type { Edge } from "../../graph/elements.js";
import { edgeError } from "../../graph/graph-error.js";
import type { GraphView } from "../../graph/graph-view.js";
import { IndexedGraph, indexesWhere, keepEdges, NONE } from "../../graph/indexed-graph.js";
import type { ReadonlyGraph } from "../../graph/readonly-graph.js";
import { LEFT, splitInTwo } from "../bipartition.js";
import { costsOf, viewOf, WEIGHT_OPTIONS } from "../inputs.js";
import type { EdgeTypeOption, WeightOptions } from "../inputs.js";
import { edmonds } from "./edmonds.js";
import { hopcroftKarp } from "./hopcroft-karp.js";
import { heaviestMatching } from "./weighted-blossom.js";

/** A matching with the most edges. Throws unless the graph is bipartite. Hopcroft-Karp, O(E √V). */
export function maxBipartiteMatching<K, V, E>(
  graph: ReadonlyGraph<K, V, E>,
  options: EdgeTypeOption = {},
): Edge<K, E>[] {
  const view = viewOf(graph, options, ["edgeType"]);
  const { sides, oddEdge } = splitInTwo(view.indexed);
  if (oddEdge === NONE) return matchedEdges(view, matchSides(view, sides));
  const problem = "closes an odd cycle, so the graph is not bipartite; use maxMatching";
  throw edgeError("FAILED_PRECONDITION", view.edge(oddEdge), problem);
}

/** A matching with the most edges. Blossom, O(V³); Hopcroft-Karp if bipartite, O(E √V). */
export function maxMatching<K, V, E>(
  graph: ReadonlyGraph<K, V, E>,
  options: EdgeTypeOption = {},
): Edge<K, E>[] {
  const view = viewOf(graph, options, ["edgeType"]);
  const { sides, oddEdge } = splitInTwo(view.indexed);
  return matchedEdges(view, oddEdge === NONE ? matchSides(view, sides) : edmonds(view.indexed));
}

/** A matching that covers every vertex, or undefined if none does. It costs as `maxMatching`. */
export function perfectMatching<K, V, E>(
  graph: ReadonlyGraph<K, V, E>,
  options: EdgeTypeOption = {},
): Edge<K, E>[] | undefined {
  const edges = maxMatching(graph, options);
  return 2 * edges.length === graph.vertexCount ? edges : undefined;
}

/**
 * A matching of the greatest total weight. It has no edge of weight 0 or less, and need not have the
 * most edges. Blossom, O(V³ log V) at worst; a search costs only the part of the graph it touches.
 */
export function maxWeightMatching<K, V, E>(
  graph: ReadonlyGraph<K, V, E>,
  options: WeightOptions<NoInfer<K>, NoInfer<E>> = {},
): Edge<K, E>[] {
  const view = viewOf(graph, options, WEIGHT_OPTIONS);
  const { vertexCount, edgeCount, tails, heads } = view.indexed;
  const weights = costsOf(view, options.weight);
  const useful = indexesWhere(
    edgeCount,
    (edge) => tails[edge] !== heads[edge] && weights[edge] > 0 && weights[edge] < Infinity,
  );
  const weighted = new IndexedGraph({ vertexCount, tails, heads, weights, directed: false });
  return heaviestMatching(keepEdges(weighted, useful)).map((edge) => view.edge(useful[edge]));
}

function matchSides<K, E>({ indexed }: GraphView<K, E>, sides: Int8Array): Int32Array {
  const left = indexesWhere(indexed.vertexCount, (vertex) => sides[vertex] === LEFT);
  return hopcroftKarp(indexed, left);
}

/** The first edge between each pair of mates. */
function matchedEdges<K, E>(view: GraphView<K, E>, mates: Int32Array): Edge<K, E>[] {
  const { edgeCount, tails, heads } = view.indexed;
  const edges: Edge<K, E>[] = [];
  for (let edge = 0; edge < edgeCount; edge++) {
    if (mates[tails[edge]] !== heads[edge]) continue;
    mates[tails[edge]] = mates[heads[edge]] = NONE;
    edges.push(view.edge(edge));
  }
  return edges;
}
