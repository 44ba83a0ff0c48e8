import type { EdgeInput } from "../graph/elements.js";
import type { Graph } from "../graph/graph.js";
import { NONE, type IndexedGraph } from "../graph/indexed-graph.js";
import { checkDerivedSize, derive } from "../graph/operators/derive.js";
import type { ReadonlyGraph } from "../graph/readonly-graph.js";
import { requireDirected, viewOf } from "./inputs.js";
import { requireOrder } from "./topological-sort.js";

/**
 * The fewest edges of a directed acyclic graph that leave the same vertices reaching each other. Of
 * parallel edges, the lightest is kept. Throws a `CycleError` on a cycle. O(V · E) at worst.
 */
export function transitiveReduction<K, V, E>(graph: ReadonlyGraph<K, V, E>): Graph<K, V, E> {
  const view = viewOf(graph);
  const kept = essentialEdges(view.indexed, requireOrder(view, "transitiveReduction"));
  return derive(graph, graph.vertices(), view.edges(kept.sort((one, other) => one - other)));
}

/**
 * A directed graph with an edge added wherever there is a path but no edge. A vertex on a cycle gains
 * a self-loop. O(V · E).
 */
export function transitiveClosure<K, V, E>(graph: ReadonlyGraph<K, V, E>): Graph<K, V, E> {
  const view = viewOf(graph);
  requireDirected(view, "transitiveClosure");
  const { vertexCount, edgeCount } = view.indexed;
  // Counting first refuses a result that is too large before any memory is spent on it.
  const count = indirectReach(view.indexed);
  for (let tail = 0, size = edgeCount; tail < vertexCount; tail++) {
    checkDerivedSize((size += count(tail).length));
  }
  function* edges(): Iterable<EdgeInput<K, E>> {
    yield* graph.edges();
    const reach = indirectReach(view.indexed);
    for (let tail = 0; tail < vertexCount; tail++) {
      for (const head of reach(tail)) yield { tail: view.key(tail), head: view.key(head) };
    }
  }
  return derive(graph, graph.vertices(), edges());
}

/** Finds what a source reaches but has no edge to. Each answer lasts until the next source's. */
function indirectReach(graph: IndexedGraph): (source: number) => Int32Array {
  const { offsets, targets } = graph.outgoing;
  const reachedFrom = new Int32Array(graph.vertexCount).fill(NONE);
  const queue = new Int32Array(graph.vertexCount + 1);
  return (source) => {
    queue[0] = source;
    let length = 1;
    let firstIndirect = 0;
    for (let position = 0; position < length; position++) {
      for (let arc = offsets[queue[position]]; arc < offsets[queue[position] + 1]; arc++) {
        if (reachedFrom[targets[arc]] === source) continue;
        reachedFrom[targets[arc]] = source;
        queue[length++] = targets[arc];
      }
      firstIndirect ||= length;
    }
    return queue.subarray(firstIndirect, length);
  };
}

/**
 * An edge is essential unless an earlier child of its tail reaches its head. The search from those
 * children goes no further in the order than the last child, and ends once every child is decided.
 */
function essentialEdges(graph: IndexedGraph, order: Int32Array): number[] {
  const { offsets, targets, edges } = graph.outgoing;
  const { heads, weights } = graph;
  const positions = new Int32Array(graph.vertexCount);
  order.forEach((vertex, position) => (positions[vertex] = position));
  const reachedFrom = new Int32Array(graph.vertexCount).fill(NONE);
  const childOf = new Int32Array(graph.vertexCount).fill(NONE);
  const kept: number[] = [];
  for (const tail of order) {
    const leaving: number[] = [];
    for (let arc = offsets[tail]; arc < offsets[tail + 1]; arc++) leaving.push(edges[arc]);
    leaving.sort((a, b) => positions[heads[a]] - positions[heads[b]] || weights[a] - weights[b]);
    let undecided = 0;
    for (const edge of leaving) {
      if (childOf[heads[edge]] !== tail) undecided++;
      childOf[heads[edge]] = tail;
    }
    for (const edge of leaving) {
      if (reachedFrom[heads[edge]] === tail) continue;
      kept.push(edge);
      reachedFrom[heads[edge]] = tail;
      undecided--;
      const limit = positions[heads[leaving[leaving.length - 1]]];
      for (let queue = [heads[edge]], i = 0; i < queue.length && undecided > 0; i++) {
        for (let arc = offsets[queue[i]]; arc < offsets[queue[i] + 1]; arc++) {
          const next = targets[arc];
          if (reachedFrom[next] === tail || positions[next] > limit) continue;
          reachedFrom[next] = tail;
          if (childOf[next] === tail) undecided--;
          queue.push(next);
        }
      }
    }
  }
  return kept;
}
