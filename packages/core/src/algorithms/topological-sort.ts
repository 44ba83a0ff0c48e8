import { IndexHeap } from "../collections/index-heap.js";
import { badArgument, CycleError } from "../graph/graph-error.js";
import type { GraphView } from "../graph/graph-view.js";
import { NONE, type IndexedGraph } from "../graph/indexed-graph.js";
import type { ReadonlyGraph } from "../graph/readonly-graph.js";
import { firstCycle } from "./first-cycle.js";
import { requireDirected, viewOf, type EdgeTypeOption } from "./inputs.js";

export interface TopologicalOptions<K = string> extends EdgeTypeOption {
  /** Makes the order stable: of all valid orders, the smallest by this comparison. */
  readonly compare?: (one: K, other: K) => number;
  /** Gives the same order backwards, so that every head comes before its tail. */
  readonly reverse?: boolean;
  /** Lists only the vertices of this type. Paths through the others still count. */
  readonly vertexType?: string;
}

/**
 * The vertices of a directed graph, with every tail before its head. Throws a `CycleError` if there is
 * no such order. O(V + E), and O(V log V) more with `compare`.
 */
export function topologicalSort<K, V, E>(
  graph: ReadonlyGraph<K, V, E>,
  options: TopologicalOptions<NoInfer<K>> = {},
): K[] {
  const view = viewOf(graph, options, ["compare", "reverse", "edgeType", "vertexType"]);
  const { compare, reverse, vertexType } = options;
  let order = requireOrder(view, "topologicalSort");
  if (compare !== undefined) {
    if (typeof compare !== "function") throw badArgument("compare", "a function", compare);
    const ranked = [...order.keys()].sort((one, other) => compare(view.key(one), view.key(other)));
    order = smallestOrder(view.indexed, ranked);
  }
  if (vertexType !== undefined) {
    order = order.filter((vertex) => graph.vertex(view.key(vertex))!.type === vertexType);
  }
  return view.keys(reverse ? order.reverse() : order);
}

/** A topological order, or the error that says why `call` cannot go on without one. */
export function requireOrder<K, E>(view: GraphView<K, E>, call: string): Int32Array {
  requireDirected(view, call);
  const order = topologicalIndexes(view.indexed);
  if (order.length === view.indexed.vertexCount) return order;
  const cycle = view.keys(firstCycle(view.indexed)!.vertices);
  throw new CycleError(`${call} needs a graph without cycles, and found one`, cycle);
}

/** Kahn's order for a directed graph. It leaves out whatever is on or after a cycle. O(V + E). */
function topologicalIndexes(graph: IndexedGraph): Int32Array {
  const { offsets, targets } = graph.outgoing;
  const waiting = inDegrees(graph);
  const order = new Int32Array(graph.vertexCount);
  let count = 0;
  for (let vertex = 0; vertex < graph.vertexCount; vertex++) {
    if (waiting[vertex] === 0) order[count++] = vertex;
  }
  for (let position = 0; position < count; position++) {
    const vertex = order[position];
    for (let arc = offsets[vertex], end = offsets[vertex + 1]; arc < end; arc++) {
      if (--waiting[targets[arc]] === 0) order[count++] = targets[arc];
    }
  }
  return order.subarray(0, count);
}

function inDegrees({ vertexCount, edgeCount, heads }: IndexedGraph): Int32Array {
  const degrees = new Int32Array(vertexCount);
  for (let edge = 0; edge < edgeCount; edge++) degrees[heads[edge]]++;
  return degrees;
}

function smallestOrder(graph: IndexedGraph, ranked: number[]): Int32Array {
  const { offsets, targets } = graph.outgoing;
  const waiting = inDegrees(graph);
  const ranks = new Int32Array(graph.vertexCount);
  const ready = new IndexHeap(graph.vertexCount);
  ranked.forEach((vertex, rank) => {
    ranks[vertex] = rank;
    if (waiting[vertex] === 0) ready.set(vertex, rank);
  });
  const order = new Int32Array(graph.vertexCount);
  for (let count = 0, vertex = ready.pop(); vertex !== NONE; vertex = ready.pop()) {
    order[count++] = vertex;
    for (let arc = offsets[vertex]; arc < offsets[vertex + 1]; arc++) {
      if (--waiting[targets[arc]] === 0) ready.set(targets[arc], ranks[targets[arc]]);
    }
  }
  return order;
}
