import { viewOf } from "../algorithms/inputs.js";
import type { Edge, Vertex } from "./elements.js";
import { badArgument } from "./graph-error.js";
import type { ReadonlyGraph } from "./readonly-graph.js";

/** A vertex drawn evenly, by a source of numbers in [0, 1). O(1), or O(V + E) after a removal. */
export function randomVertex<K, V, E>(
  graph: ReadonlyGraph<K, V, E>,
  random: () => number = Math.random,
): Vertex<K, V> | undefined {
  const view = viewOf(graph);
  if (graph.vertexCount === 0) return undefined;
  return graph.vertex(view.key(draw(graph.vertexCount, random)));
}

/** An edge drawn evenly, by a source of numbers in [0, 1). O(1), or O(V + E) after a removal. */
export function randomEdge<K, V, E>(
  graph: ReadonlyGraph<K, V, E>,
  random: () => number = Math.random,
): Edge<K, E> | undefined {
  const { edge, indexed } = viewOf(graph);
  return indexed.edgeCount === 0 ? undefined : edge(draw(indexed.edgeCount, random));
}

function draw(count: number, random: () => number): number {
  const fraction = random();
  if (fraction >= 0 && fraction < 1) return Math.floor(fraction * count);
  throw badArgument("a random number", "at least 0 and below 1", fraction);
}
