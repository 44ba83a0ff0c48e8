// Brings into the cache what a walk will read from its next few vertices. It changes nothing.
//
// Reading one list waits in turn for its block, an edge's row and the row at the far end. Here many
// lists go through each of those steps together, so that their waits overlap.
import type { GraphState } from "../store/graph-state.js";
import { keepReads } from "../store/keep-reads.js";
import { listOf, type Side } from "../store/port-table.js";
import type { LabelFilter } from "./label-filter.js";

/** A graph with fewer mostly stays in the cache, so reading it twice would only cost time. */
const MIN_EDGES = 400_000;
export const MAX_VERTICES_AHEAD = 32;
const MAX_LISTS = 2 * MAX_VERTICES_AHEAD;
const MAX_EDGES_PER_LIST = 16;

const lists = new Int32Array(MAX_LISTS);
/** Edges, and then the ports that they lead to. */
const rows = new Int32Array(MAX_LISTS * MAX_EDGES_PER_LIST);

export function isWorthReadingAhead(graph: GraphState): boolean {
  return graph.edgeTable.count >= MIN_EDGES;
}

/** For the first `k` edges on one side of the vertices from `start` up to `end`. */
export function readAhead(
  graph: GraphState,
  labels: LabelFilter,
  vertices: number[],
  start: number,
  end: number,
  side: Side,
  k: number,
): void {
  let listCount = 0;
  for (let at = start; at < end; at++) {
    const portCount = Math.min(labels.findPorts(vertices[at]), MAX_LISTS - listCount);
    for (let index = 0; index < portCount; index++)
      lists[listCount++] = listOf(labels.ports[index], side);
  }
  const count = graph.lists.gather(lists, listCount, Math.min(k, MAX_EDGES_PER_LIST), rows);
  readEdges(graph, count, side);
  graph.ports.readAhead(rows, 0, count);
  graph.ports.readKeyPlacesAhead(rows, 0, count);
}

function readEdges({ edgeTable }: GraphState, count: number, side: Side): void {
  let sum = 0;
  for (let at = 0; at < count; at++) {
    // A row may lie across two cache lines.
    sum += edgeTable.ceilingOf(rows[at]);
    rows[at] = edgeTable.farOf(rows[at], side);
  }
  keepReads(sum > 0 ? 1 : 0);
}
