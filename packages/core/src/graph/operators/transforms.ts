import type { EdgeInput } from "../elements.js";
import { Graph } from "../graph.js";
import type { ReadonlyGraph } from "../readonly-graph.js";
import { checkFields } from "../check-fields.js";
import { checkDerivedSize, derive, requireSameDirection } from "./derive.js";

/** The graph with every edge turned round. O(V + E). */
export function reverse<K, V, E>(graph: ReadonlyGraph<K, V, E>): Graph<K, V, E> {
  const edges = graph.edges().map((edge) => ({ ...edge, tail: edge.head, head: edge.tail }));
  return derive(graph, graph.vertices(), edges);
}

/** The same vertices, with an edge between two different ones wherever there was none. O(V²). */
export function complement<K, V, E>(graph: ReadonlyGraph<K, V, E>): Graph<K, V, E> {
  const { directed, vertexCount, edgeCount } = graph;
  checkDerivedSize((vertexCount * (vertexCount - 1)) / (directed ? 1 : 2) - edgeCount);
  const keys = graph.keys();
  function* edges(): Iterable<EdgeInput<K, E>> {
    for (const [index, tail] of keys.entries()) {
      const joined = new Set(graph.outNeighbours(tail)).add(tail);
      for (const head of directed ? keys : keys.slice(index)) {
        if (!joined.has(head)) yield { tail, head };
      }
    }
  }
  return derive(graph, graph.vertices(), edges());
}

/**
 * A vertex for each pair of vertices, with that pair of keys as its value. Its own key is the pair as
 * JSON, or what `key` makes of it. Each edge of either graph is copied, less its key, for every vertex
 * of the other. O(V₁ · V₂ + V₁ · E₂ + V₂ · E₁).
 */
export function cartesianProduct<A, B, E, VA, VB, K = string>(
  first: ReadonlyGraph<A, VA, E>,
  second: ReadonlyGraph<B, VB, E>,
  options: { readonly key?: (first: A, second: B) => K } = {},
): Graph<K, [A, B], E> {
  requireSameDirection(first, second);
  checkFields("the options", options, ["key"]);
  checkDerivedSize(first.vertexCount * second.edgeCount + second.vertexCount * first.edgeCount);
  const { key = (a: A, b: B): K => JSON.stringify([a, b]) as K } = options;
  const multi = first.traits.multi || second.traits.multi || (hasLoop(first) && hasLoop(second));
  const product = new Graph<K, [A, B], E>({ directed: first.directed, multi });
  const [firstKeys, secondKeys] = [first.keys(), second.keys()];
  // Each key is made once, so that a function which returns objects works too.
  const pairs = new Map<A, Map<B, K>>();
  for (const a of firstKeys) {
    const made = secondKeys.map((b) => product.addVertex(key(a, b), { value: [a, b] }).key);
    pairs.set(a, new Map(secondKeys.map((b, index) => [b, made[index]])));
  }
  const at = (a: A, b: B): K => pairs.get(a)!.get(b)!;
  for (const { tail, head, ...edge } of first.edges()) {
    for (const b of secondKeys)
      product.addEdge(at(tail, b), at(head, b), { ...edge, key: undefined });
  }
  for (const { tail, head, ...edge } of second.edges()) {
    for (const a of firstKeys)
      product.addEdge(at(a, tail), at(a, head), { ...edge, key: undefined });
  }
  return product;
}

function hasLoop<K, V, E>(graph: ReadonlyGraph<K, V, E>): boolean {
  return graph.keys().some((key) => graph.hasEdge(key, key));
}
