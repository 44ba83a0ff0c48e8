// Two graphs share a vertex when both have its key, and an edge when both join the same ends. If either
// is multi, the edges must also agree in key and type, and parallel edges are paired one to one.
// Whatever is shared takes its properties from the first graph.

import { viewOf } from "../../algorithms/inputs.js";
import type { Edge, Vertex } from "../elements.js";
import type { Graph } from "../graph.js";
import type { ReadonlyGraph } from "../readonly-graph.js";
import { derive, requireSameDirection } from "./derive.js";

/** What is in either graph. O(V + E). */
export function union<K, V, E>(
  one: ReadonlyGraph<K, V, E>,
  other: ReadonlyGraph<K, V, E>,
): Graph<K, V, E> {
  const edges = one.edges().concat(compareEdges(one, other).onlySecond);
  return derive(one, allVertices(one, other), edges, eitherIsMulti(one, other));
}

/** What is in both graphs. O(V + E). */
export function intersection<K, V, E>(
  one: ReadonlyGraph<K, V, E>,
  other: ReadonlyGraph<K, V, E>,
): Graph<K, V, E> {
  const { shared } = compareEdges(one, other);
  const vertices = one.vertices().filter(({ key }) => other.hasVertex(key));
  return derive(one, vertices, shared);
}

/** The first graph, without the edges that the second has too. O(V + E). */
export function difference<K, V, E>(
  one: ReadonlyGraph<K, V, E>,
  other: ReadonlyGraph<K, V, E>,
): Graph<K, V, E> {
  return derive(one, one.vertices(), compareEdges(one, other).onlyFirst);
}

/** The vertices of both graphs, and the edges of just one: the ring sum. O(V + E). */
export function symmetricDifference<K, V, E>(
  one: ReadonlyGraph<K, V, E>,
  other: ReadonlyGraph<K, V, E>,
): Graph<K, V, E> {
  const { onlyFirst, onlySecond } = compareEdges(one, other);
  const edges = onlyFirst.concat(onlySecond);
  return derive(one, allVertices(one, other), edges, eitherIsMulti(one, other));
}

/** A multigraph with every edge of both graphs. If both use an edge key, the first keeps it. O(V + E). */
export function sum<K, V, E>(
  one: ReadonlyGraph<K, V, E>,
  other: ReadonlyGraph<K, V, E>,
): Graph<K, V, E> {
  requireSameDirection(one, other);
  const added = other
    .edges()
    .map((edge) =>
      edge.key !== undefined && one.edgeByKey(edge.key) ? { ...edge, key: undefined } : edge,
    );
  return derive(one, allVertices(one, other), one.edges().concat(added), true);
}

/** Whether `graph` has every vertex and edge of `part`. Weights and values may differ. O(V + E). */
export function contains<K, V, E>(
  graph: ReadonlyGraph<K, V, E>,
  part: ReadonlyGraph<K, V, E>,
): boolean {
  const { onlySecond } = compareEdges(graph, part);
  return onlySecond.length === 0 && part.keys().every((key) => graph.hasVertex(key));
}

function eitherIsMulti(...graphs: { traits: { multi: boolean } }[]): boolean {
  return graphs.some((graph) => graph.traits.multi);
}

function allVertices<K, V, E>(
  one: ReadonlyGraph<K, V, E>,
  other: ReadonlyGraph<K, V, E>,
): Vertex<K, V>[] {
  return one.vertices().concat(other.vertices().filter(({ key }) => !one.hasVertex(key)));
}

function compareEdges<K, V, E>(
  first: ReadonlyGraph<K, V, E>,
  second: ReadonlyGraph<K, V, E>,
): Record<"shared" | "onlyFirst" | "onlySecond", Edge<K, E>[]> {
  requireSameDirection(first, second);
  const { rows } = viewOf(first).vertices;
  const multi = eitherIsMulti(first, second);
  // The first graph's unpaired edges, by their lower end so that no one Map outgrows its ceiling.
  const unpaired: Map<string, number[]>[] = [];
  const alike = ({ tail, head, key, type }: Edge<K, E>): number[] => {
    const ends = [rows.get(tail) ?? -1, rows.get(head) ?? -1];
    if (ends.includes(-1)) return [];
    if (!first.directed && ends[0] > ends[1]) ends.reverse();
    const name = multi ? JSON.stringify([ends[1], key, type]) : String(ends[1]);
    const lists = (unpaired[ends[0]] ??= new Map<string, number[]>());
    return lists.get(name) ?? lists.set(name, []).get(name)!;
  };
  const edges = first.edges();
  for (let index = edges.length - 1; index >= 0; index--) alike(edges[index]).push(index);
  const isShared = new Uint8Array(edges.length);
  const onlySecond = second.edges().filter((edge) => {
    const index = alike(edge).pop();
    if (index !== undefined) isShared[index] = 1;
    return index === undefined;
  });
  return {
    shared: edges.filter((_, index) => isShared[index]),
    onlyFirst: edges.filter((_, index) => !isShared[index]),
    onlySecond,
  };
}
