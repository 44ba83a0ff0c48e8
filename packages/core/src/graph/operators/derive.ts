import type { EdgeInput, VertexInput } from "../elements.js";
import { Graph } from "../graph.js";
import { GraphError } from "../graph-error.js";
import type { ReadonlyGraph } from "../readonly-graph.js";
import { MAX_EDGES } from "../storage/memory-storage.js";

/**
 * An operator's result: a new graph in memory with the original's name, direction and key function.
 * It has none of the restricting traits, since an operator may well break them.
 */
export function derive<K, V, E>(
  original: ReadonlyGraph<K, V, E>,
  vertices: Iterable<VertexInput<K, V>>,
  edges: Iterable<EdgeInput<K, E>>,
  multi: boolean = original.traits.multi,
): Graph<K, V, E> {
  const { name, directed, keyOf } = original;
  return Graph.from({ vertices, edges }, { name, directed, keyOf, multi });
}

/** Refuses a result that could never fit, before memory is spent on it. */
export function checkDerivedSize(edgeCount: number): void {
  if (edgeCount <= MAX_EDGES) return;
  throw new GraphError("RESOURCE_EXHAUSTED", `this would need more than ${MAX_EDGES} edges`);
}

export function requireSameDirection(
  one: { directed: boolean },
  other: { directed: boolean },
): void {
  if (one.directed === other.directed) return;
  throw new GraphError("INVALID_ARGUMENT", "one graph is directed and the other is not");
}
