// Puts every edge of a newly loaded graph into its lists, by a counting sort for each side.
//
// Linking edges one by one would follow pointers from row to port to block, and wait for memory at
// each. Here the random accesses are into flat arrays and independent, so they overlap.
import { LanternError } from "../../lantern-error.js";
import { quote } from "../../quote.js";
import type { GraphState } from "../graph-state.js";
import { IN, OUT, type Side, listOf } from "../port-table.js";

/** About a millisecond's worth. */
const ROWS_PER_STEP = 8192;

/** `lengths` has each list's final length. It yields often, so that other work can run. */
export function* fillLists(graph: GraphState, lengths: Int32Array): Generator<void> {
  const { edgeTable, edges, ports } = graph;
  const sorted = new Int32Array(edgeTable.count);
  const heads = new Int32Array(edgeTable.count);
  for (const side of [OUT, IN] as const) {
    /** For each port, where its list starts in `sorted`, and how much of it has been filled. */
    const cursors = new Int32Array(2 * ports.end);
    yield* inSteps(ports.end, (start, stop) => {
      for (let port = start; port < stop; port++) {
        cursors[2 * port] = cursors[2 * port - 2] + lengths[listOf(port - 1, side)];
      }
    });
    yield* inSteps(edgeTable.end, (start, stop) => {
      for (let edge = start; edge < stop; edge++) {
        const port = side === OUT ? edgeTable.tailOf(edge) : edgeTable.headOf(edge);
        const position = cursors[2 * port + 1]++;
        sorted[cursors[2 * port] + position] = edge;
        if (side === OUT) heads[cursors[2 * port] + position] = edgeTable.headOf(edge);
        edgeTable.setHint(edge, side, position);
      }
    });
    if (side === OUT) yield* refuseRepeats(graph, lengths, heads);
    yield* copyToBlocks(graph, side, lengths, sorted);
  }
  yield* inSteps(edgeTable.end, (start, stop) => edges.adjacency.indexLoaded(start, stop, lengths));
}

function* copyToBlocks(
  { lists, ports }: GraphState,
  side: Side,
  lengths: Int32Array,
  sorted: Int32Array,
): Generator<void> {
  let next = 0;
  yield* inSteps(ports.end, (start, stop) => {
    for (let port = start; port < stop; port++) {
      const list = listOf(port, side);
      const count = lengths[list];
      if (count === 0) continue;
      lists.blocks.resize(list, count);
      const items = lists.blocks.itemsOf(list);
      const offset = ports.offsetOf(list);
      for (let position = 0; position < count; position++)
        items[offset + position] = sorted[next++];
      ports.setCount(list, count);
      ports.addDegree(ports.vertexOf(port), side, count);
    }
  });
}

/** `heads` has the heads of each port's out-list in turn. */
function refuseRepeats(
  { ports }: GraphState,
  lengths: Int32Array,
  heads: Int32Array,
): Generator<void> {
  const lastTailOf = new Int32Array(ports.end);
  let next = 0;
  return inSteps(ports.end, (start, stop) => {
    for (let tail = start; tail < stop; tail++) {
      for (const end = next + lengths[listOf(tail, OUT)]; next < end; next++) {
        if (lastTailOf[heads[next]] === tail) {
          const problem = `an edge from ${quote(ports.keyOf(tail))} is repeated`;
          throw new LanternError("DATA_LOSS", problem);
        }
        lastTailOf[heads[next]] = tail;
      }
    }
  });
}

/** Visits the rows from 1 up to `end`, a range at a time. */
function* inSteps(end: number, visit: (start: number, stop: number) => void): Generator<void> {
  for (let start = 1; start < end; start += ROWS_PER_STEP) {
    visit(start, Math.min(end, start + ROWS_PER_STEP));
    yield;
  }
}
