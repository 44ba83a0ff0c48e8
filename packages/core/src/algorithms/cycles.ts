// Listing: every cycle lies inside one block of one strong component. In a block, the cycles through
// its first edge are the paths from that edge's head back to its tail; then the edge is dropped, and so
// on. Once the searches have used up an allowance of steps, what is left of the block is split again.
// The allowance doubles each time, so splitting a dense block in vain never costs more than searching.

import type { Path } from "../graph/elements.js";
import type { IndexPath } from "../graph/graph-view.js";
import { IndexedGraph, indexesWhere, keepEdges } from "../graph/indexed-graph.js";
import type { ReadonlyGraph } from "../graph/readonly-graph.js";
import { blockLabels, groupByLabel, strongLabels } from "./component-labels.js";
import { firstCycle } from "./first-cycle.js";
import { checkCount, viewOf, type EdgeTypeOption } from "./inputs.js";
import { SimplePathSearch } from "./simple-path-search.js";

export interface CycleOptions extends EdgeTypeOption {
  /** Only cycles of exactly this many edges. */
  readonly length?: number;
  /** Only cycles of at most this many edges. */
  readonly maxLength?: number;
}

/** About how many steps of a search cost as much as splitting does, for each edge. */
const MAX_STEPS_PER_EDGE = 128;
const CYCLE_OPTIONS = ["edgeType", "length", "maxLength"];

/** Some cycle, if there is one. A self-loop is a cycle; one undirected edge is not. O(V + E). */
export function findCycle<K, V, E>(
  graph: ReadonlyGraph<K, V, E>,
  options: EdgeTypeOption = {},
): Path<K, E> | undefined {
  const view = viewOf(graph, options, ["edgeType"]);
  const cycle = firstCycle(view.indexed);
  return cycle && view.path(cycle);
}

/**
 * Every cycle that repeats no vertex, once each and lazily, for there can be exponentially many.
 * Parallel edges make different cycles. O(V + E) for each; with a length, O(V · degree^length) in all.
 */
export function allCycles<K, V, E>(
  graph: ReadonlyGraph<K, V, E>,
  options: CycleOptions = {},
): Generator<Path<K, E>, void> {
  const view = viewOf(graph, options, CYCLE_OPTIONS);
  const cycles = indexCycles(view.indexed, ...lengthRange(options));
  return (function* () {
    for (const cycle of cycles) yield view.path(cycle);
  })();
}

/** How many cycles `allCycles` would list, at the same cost. */
export function countCycles<K, V, E>(
  graph: ReadonlyGraph<K, V, E>,
  options: CycleOptions = {},
): number {
  const cycles = indexCycles(
    viewOf(graph, options, CYCLE_OPTIONS).indexed,
    ...lengthRange(options),
  );
  let count = 0;
  while (!cycles.next().done) count++;
  return count;
}

function lengthRange({ length, maxLength = Infinity }: CycleOptions): [number, number] {
  checkCount("maxLength", maxLength);
  if (length === undefined) return [0, maxLength];
  return [checkCount("length", length), Math.min(length, maxLength)];
}

function* indexCycles(graph: IndexedGraph, least: number, most: number): Generator<IndexPath> {
  const { tails, heads } = graph;
  const all = indexesWhere(graph.edgeCount, () => true);
  for (const edge of least <= 1 && most >= 1 ? all : []) {
    if (tails[edge] === heads[edge]) yield { vertices: [tails[edge]], edges: [edge] };
  }
  const renumbering = new Int32Array(graph.vertexCount);
  const pending = (most < 2 ? [] : cyclicBlocks(graph, all)).map((edges) => ({ edges, steps: 1 }));
  while (pending.length > 0) {
    const { edges, steps } = pending.pop()!;
    const { block, vertices } = extract(graph, edges, renumbering);
    const search = new SimplePathSearch(block);
    let first = 0;
    for (; first < edges.length && search.steps < steps * edges.length; first++) {
      for (const path of search.paths(
        block.heads[first],
        block.tails[first],
        most - 1,
        first + 1,
      )) {
        if (path.vertices.length < least) continue;
        yield {
          vertices: [block.tails[first], ...path.vertices.slice(0, -1)].map((v) => vertices[v]),
          edges: [first, ...path.edges].map((edge) => edges[edge]),
        };
      }
    }
    const rest = edges.slice(first);
    if (rest.length < 2) continue;
    for (const smaller of cyclicBlocks(extract(graph, rest, renumbering).block, rest)) {
      pending.push({ edges: smaller, steps: Math.min(2 * steps, MAX_STEPS_PER_EDGE) });
    }
  }
}

/** The edges of each block that has a cycle, last block first, with edge i called `names[i]`. */
function cyclicBlocks(graph: IndexedGraph, names: number[]): number[][] {
  const labels = graph.directed ? strongLabels(graph).labels : new Int32Array(graph.vertexCount);
  const inside = indexesWhere(
    graph.edgeCount,
    (edge) => labels[graph.tails[edge]] === labels[graph.heads[edge]],
  );
  return groupByLabel(blockLabels(keepEdges(graph, inside)), (edge) => names[inside[edge]])
    .filter((edges) => edges.length > 1)
    .reverse();
}

/** Some edges as a graph of their own, with the vertex that each of its vertices stands for. */
function extract(
  graph: IndexedGraph,
  edges: number[],
  renumbering: Int32Array,
): { block: IndexedGraph; vertices: number[] } {
  const vertices: number[] = [];
  const renumber = (vertex: number): number => {
    // An entry left from another block is told apart by not pointing back at its vertex.
    if (vertices[renumbering[vertex]] !== vertex) renumbering[vertex] = vertices.push(vertex) - 1;
    return renumbering[vertex];
  };
  const tails = edges.map((edge) => renumber(graph.tails[edge]));
  const heads = edges.map((edge) => renumber(graph.heads[edge]));
  const [weights, directed] = [new Uint8Array(edges.length), graph.directed];
  const block = new IndexedGraph({ vertexCount: vertices.length, tails, heads, weights, directed });
  return { block, vertices };
}
