import { IndexHeap } from "../collections/index-heap.js";
import type { EdgeLists, IndexPath } from "../graph/graph-view.js";
import { NONE, type IndexedGraph } from "../graph/indexed-graph.js";
import { emptyPathTree, type PathTree } from "./dijkstra.js";
import { tracePath } from "./path-tracing.js";

/** The search from one end of the path. */
interface Frontier extends PathTree {
  /** The end by which it enters an edge. */
  readonly end: "tail" | "head";
  readonly heap: IndexHeap;
  /** How many edges it has read, over all searches. */
  cost: number;
  reached: number[];
}

// A search mostly touches few vertices, so its memory is kept with the graph and wiped where used.
const workspaces = new WeakMap<IndexedGraph, Frontier[]>();

/**
 * One shortest path, by Dijkstra's search from both ends. No cost may be negative. O(E log V).
 *
 * Building the graph's adjacency costs far more than most searches. So they read `lists`, which are
 * slower but ready, until they have read as many edges as it would. Both give edges in one order.
 */
export function twoWayDijkstra(
  graph: IndexedGraph,
  source: number,
  target: number,
  costs: ArrayLike<number>,
  lists?: EdgeLists,
): IndexPath | undefined {
  if (!workspaces.has(graph)) {
    workspaces.set(graph, [newFrontier(graph, "tail"), newFrontier(graph, "head")]);
  }
  const [forward, backward] = workspaces.get(graph)!;
  let best = source === target ? 0 : Infinity;
  let meeting = source;
  restart(forward, source);
  restart(backward, target);
  while (forward.heap.leastPriority + backward.heap.leastPriority < best) {
    const [side, other] =
      forward.heap.size <= backward.heap.size ? [forward, backward] : [backward, forward];
    const { distances, parentEdges, heap } = side;
    const vertex = heap.pop();
    for (const edge of edgesAt(graph, vertex, side.end, side.cost < graph.edgeCount && lists)) {
      const next = graph.opposite(edge, vertex);
      const distance = distances[vertex] + costs[edge];
      side.cost++;
      if (distance >= distances[next]) continue;
      if (distances[next] === Infinity) side.reached.push(next);
      distances[next] = distance;
      parentEdges[next] = edge;
      heap.set(next, distance);
      if (distance + other.distances[next] < best) {
        best = distance + other.distances[next];
        meeting = next;
      }
    }
  }
  if (best === Infinity) return undefined;
  const first = tracePath(graph, forward.parentEdges, meeting);
  const second = tracePath(graph, backward.parentEdges, meeting);
  return {
    vertices: [...first.vertices, ...second.vertices.reverse().slice(1)],
    edges: [...first.edges, ...second.edges.reverse()],
  };
}

function newFrontier({ vertexCount }: IndexedGraph, end: "tail" | "head"): Frontier {
  const heap = new IndexHeap(vertexCount);
  return { ...emptyPathTree(vertexCount), end, heap, cost: 0, reached: [] };
}

function restart(frontier: Frontier, start: number): void {
  const { distances, parentEdges, heap } = frontier;
  for (const vertex of frontier.reached) distances[vertex] = Infinity;
  frontier.reached = [start];
  distances[start] = 0;
  parentEdges[start] = NONE;
  heap.clear();
  heap.set(start, 0);
}

function edgesAt(
  graph: IndexedGraph,
  vertex: number,
  end: "tail" | "head",
  lists: EdgeLists | false | undefined,
): Iterable<number> {
  if (lists) {
    if (graph.directed) return lists(vertex, end);
    return [...lists(vertex, "tail"), ...lists(vertex, "head")].sort((one, other) => one - other);
  }
  const { offsets, edges } = end === "tail" ? graph.outgoing : graph.incoming;
  return edges.subarray(offsets[vertex], offsets[vertex + 1]);
}
