import type { GraphView } from "../graph/graph-view.js";
import type { Direction } from "../graph/incident-edges.js";
import type { Adjacency, IndexedGraph } from "../graph/indexed-graph.js";
import type { ReadonlyGraph } from "../graph/readonly-graph.js";
import { checkChoice, checkCount, viewOf, type EdgeTypeOption } from "./inputs.js";

export interface TraversalOptions extends EdgeTypeOption {
  /** Follows edges forwards ("out", the default), backwards ("in") or either way ("both"). */
  readonly direction?: Direction;
}

export interface BfsOptions extends TraversalOptions {
  /** Goes no further than this many edges from the start. */
  readonly maxDepth?: number;
}

export interface DfsOptions extends TraversalOptions {
  /** Yields a vertex before those below it ("pre", the default) or after them ("post"). */
  readonly order?: "pre" | "post";
}

export interface Visit<K = string> {
  readonly vertex: K;
  /** The number of edges between the start and this vertex, in the tree of the search. */
  readonly depth: number;
  /** The vertex that this one was reached from; undefined for the start. */
  readonly parent: K | undefined;
}

type KeyView<K> = GraphView<K, unknown>;

/**
 * Visits what `start` reaches, nearest first, taking edges in the order they were added. It is lazy,
 * and sees the graph as it was at the call. O(V + E).
 */
export function bfs<K, V, E>(
  graph: ReadonlyGraph<K, V, E>,
  start: NoInfer<K>,
  options: BfsOptions = {},
): Generator<Visit<K>, void> {
  const view = viewOf(graph, options, ["direction", "edgeType", "maxDepth"]);
  const maxDepth = checkCount("maxDepth", options.maxDepth ?? Infinity);
  return breadthFirst(view, facing(view.indexed, options), view.indexOf(start), maxDepth);
}

/**
 * Visits what `start` reaches, following each edge to the end before the next. It is lazy, and sees
 * the graph as it was at the call. O(V + E).
 */
export function dfs<K, V, E>(
  graph: ReadonlyGraph<K, V, E>,
  start: NoInfer<K>,
  options: DfsOptions = {},
): Generator<Visit<K>, void> {
  const view = viewOf(graph, options, ["direction", "edgeType", "order"]);
  const order = checkChoice("order", options.order ?? "pre", ["pre", "post"]);
  return depthFirst(view, facing(view.indexed, options), view.indexOf(start), order === "pre");
}

/** The other vertices that `key` reaches, nearest first. O(V + E). */
export function descendants<K, V, E>(
  graph: ReadonlyGraph<K, V, E>,
  key: NoInfer<K>,
  options: Omit<BfsOptions, "direction"> = {},
): K[] {
  return Array.from(bfs(graph, key, { ...options, direction: "out" }), (v) => v.vertex).slice(1);
}

/** The other vertices that reach `key`, nearest first. O(V + E). */
export function ancestors<K, V, E>(
  graph: ReadonlyGraph<K, V, E>,
  key: NoInfer<K>,
  options: Omit<BfsOptions, "direction"> = {},
): K[] {
  return Array.from(bfs(graph, key, { ...options, direction: "in" }), (v) => v.vertex).slice(1);
}

/** Whether `source` reaches `target`. Every vertex reaches itself. O(V + E). */
export function hasPath<K, V, E>(
  graph: ReadonlyGraph<K, V, E>,
  source: NoInfer<K>,
  target: NoInfer<K>,
  options: BfsOptions = {},
): boolean {
  viewOf(graph).indexOf(target);
  for (const { vertex } of bfs(graph, source, options)) if (vertex === target) return true;
  return false;
}

function facing(graph: IndexedGraph, { direction = "out" }: TraversalOptions): Adjacency {
  checkChoice("direction", direction, ["out", "in", "both"]);
  if (direction === "both") return graph.incident;
  return direction === "out" ? graph.outgoing : graph.incoming;
}

function* breadthFirst<K>(
  view: KeyView<K>,
  adjacency: Adjacency,
  start: number,
  maxDepth: number,
): Generator<Visit<K>, void> {
  const seen = new Uint8Array(view.indexed.vertexCount);
  seen[start] = 1;
  yield { vertex: view.key(start), depth: 0, parent: undefined };
  let level = [start];
  for (let depth = 1; depth <= maxDepth && level.length > 0; depth++) {
    const next: number[] = [];
    for (const parent of level) {
      let found = next.length;
      collectUnseen(adjacency, parent, seen, next);
      while (found < next.length) {
        yield { vertex: view.key(next[found++]), depth, parent: view.key(parent) };
      }
    }
    level = next;
  }
}

// Apart from the generator, because V8 optimises a plain function's loop sooner and better.
function collectUnseen(adjacency: Adjacency, from: number, seen: Uint8Array, into: number[]): void {
  const { offsets, targets } = adjacency;
  for (let arc = offsets[from], end = offsets[from + 1]; arc < end; arc++) {
    if (seen[targets[arc]] === 1) continue;
    seen[targets[arc]] = 1;
    into.push(targets[arc]);
  }
}

function* depthFirst<K>(
  view: KeyView<K>,
  { offsets, targets }: Adjacency,
  start: number,
  preorder: boolean,
): Generator<Visit<K>, void> {
  const seen = new Uint8Array(view.indexed.vertexCount);
  const path = [start];
  const nextArcs = [offsets[start]];
  const visit = (depth: number): Visit<K> => ({
    vertex: view.key(path[depth]),
    depth,
    parent: depth === 0 ? undefined : view.key(path[depth - 1]),
  });
  seen[start] = 1;
  if (preorder) yield visit(0);
  while (path.length > 0) {
    const depth = path.length - 1;
    const arc = nextArcs[depth]++;
    if (arc === offsets[path[depth] + 1]) {
      if (!preorder) yield visit(depth);
      path.pop();
      nextArcs.pop();
    } else if (seen[targets[arc]] === 0) {
      seen[targets[arc]] = 1;
      path.push(targets[arc]);
      nextArcs.push(offsets[targets[arc]]);
      if (preorder) yield visit(depth + 1);
    }
  }
}
