import type { EdgeReference } from "../elements.js";
import type { Graph, GraphContents } from "../graph.js";
import { missingVertex } from "../graph-error.js";
import type { ReadonlyGraph } from "../readonly-graph.js";
import { checkFields } from "../check-fields.js";
import { derive } from "./derive.js";

/** The vertices given, and every edge between them. O(V + E). */
export function inducedSubgraph<K, V, E>(
  graph: ReadonlyGraph<K, V, E>,
  keys: Iterable<NoInfer<K>>,
): Graph<K, V, E> {
  const kept = existingKeys(graph, keys);
  const vertices = graph.vertices().filter(({ key }) => kept.has(key));
  const edges = graph.edges().filter(({ tail, head }) => kept.has(tail) && kept.has(head));
  return derive(graph, vertices, edges);
}

/** Every vertex, and only the edges given. O(V + E log E). */
export function spanningSubgraph<K, V, E>(
  graph: ReadonlyGraph<K, V, E>,
  edges: Iterable<EdgeReference<NoInfer<K>>>,
): Graph<K, V, E> {
  const kept = Array.from(edges, (edge) => graph.resolveEdge(edge))
    .sort((one, other) => one.id - other.id)
    .filter((edge, index, all) => edge.id !== all[index - 1]?.id);
  return derive(graph, graph.vertices(), kept);
}

/** The graph with more vertices and edges. O(V + E). */
export function supergraph<K, V, E>(
  graph: ReadonlyGraph<K, V, E>,
  additions: GraphContents<NoInfer<K>, NoInfer<V>, NoInfer<E>>,
): Graph<K, V, E> {
  checkFields("the additions", additions, ["vertices", "edges"]);
  const { vertices = [], edges = [] } = additions;
  return derive(graph, [...graph.vertices(), ...vertices], [...graph.edges(), ...edges]);
}

export function existingKeys<K, V, E>(graph: ReadonlyGraph<K, V, E>, keys: Iterable<K>): Set<K> {
  const unique = new Set(keys);
  for (const key of unique) if (!graph.hasVertex(key)) throw missingVertex(key);
  return unique;
}
