import type { Edge } from "./elements.js";
import type { GraphStorage } from "./storage/graph-storage.js";

/** Which edges of a vertex: those that leave it, those that enter it, or all. */
export type Direction = "out" | "in" | "both";

/** By rising id, with a self-loop listed once. */
export function edgesAround<K, V, E>(
  storage: GraphStorage<K, V, E>,
  key: K,
  direction: Direction,
): Edge<K, E>[] {
  const edges = [...storage.edgesAt(key, direction === "in" ? "head" : "tail")];
  if (direction !== "both") return edges;
  for (const edge of storage.edgesAt(key, "head")) if (edge.tail !== key) edges.push(edge);
  return edges.sort((one, other) => one.id - other.id);
}

/** A self-loop counts at both of its ends. */
export function degreeOf<K, V, E>(
  storage: GraphStorage<K, V, E>,
  key: K,
  direction: Direction,
): number {
  return (
    (direction === "in" ? 0 : storage.countEdgesAt(key, "tail")) +
    (direction === "out" ? 0 : storage.countEdgesAt(key, "head"))
  );
}

export function otherEnd<K>(edge: { tail: K; head: K }, key: K): K {
  return edge.tail === key ? edge.head : edge.tail;
}
