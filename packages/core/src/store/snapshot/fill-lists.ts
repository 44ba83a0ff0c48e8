// Puts every edge of a newly loaded graph into its lists, by a counting sort for each side.
//
// Linking edges one by one would follow pointers from row to port to block, and wait for memory at
// each. Here every random access is into a flat array, in a loop that does nothing else, so that
// the processor has dozens under way at once. Joining two of those loops makes them far slower.
import { LanternError } from "../../lantern-error.js";
import { quote } from "../../quote.js";
import { SHORT_LIST } from "../edge-index.js";
import type { GraphState } from "../graph-state.js";
import { IN, OUT, type Side, listOf } from "../port-table.js";

/** Under a millisecond's worth. */
const ROWS_PER_STEP = 4096;
/** A loaded list may lead anywhere, until its first failed search narrows that. */
const ANY_SIGNATURE = -1;

/** It yields often, so that other work can run. */
export function* fillLists(graph: GraphState): Generator<void> {
  const { edgeTable, edges, ports } = graph;
  const sorted = new Int32Array(edgeTable.count);
  const lengths = [new Int32Array(ports.end), new Int32Array(ports.end)];
  for (const side of [OUT, IN] as const) {
    yield* sortEdges(graph, side, lengths[side], sorted);
    if (side === OUT) yield* refuseRepeats(graph, lengths[OUT], sorted);
    yield* copyToBlocks(graph, side, lengths[side], sorted);
  }
  yield* inSteps(edgeTable.end, (start, stop) => {
    for (let edge = start; edge < stop; edge++) {
      const shorter = Math.min(
        lengths[OUT][edgeTable.tailOf(edge)],
        lengths[IN][edgeTable.headOf(edge)],
      );
      if (shorter > SHORT_LIST) edges.adjacency.index.add(edge);
    }
  });
}

/** Fills in each port's length on this side, and `sorted` with the edges of each port in turn. */
function* sortEdges(
  { edgeTable, ports }: GraphState,
  side: Side,
  lengths: Int32Array,
  sorted: Int32Array,
): Generator<void> {
  const nears = new Int32Array(ROWS_PER_STEP);
  const places = new Int32Array(ROWS_PER_STEP);
  const readNears = (start: number, count: number): void => {
    const farSide = side === OUT ? IN : OUT;
    for (let at = 0; at < count; at++) nears[at] = edgeTable.farOf(start + at, farSide);
  };
  yield* inSteps(edgeTable.end, (start, stop) => {
    const count = stop - start;
    readNears(start, count);
    for (let at = 0; at < count; at++) places[at] = lengths[nears[at]]++;
    for (let at = 0; at < count; at++) edgeTable.setHint(start + at, side, places[at]);
  });
  const cursors = new Int32Array(ports.end);
  yield* inSteps(ports.end, (start, stop) => {
    for (let port = start; port < stop; port++)
      cursors[port] = cursors[port - 1] + lengths[port - 1];
  });
  yield* inSteps(edgeTable.end, (start, stop) => {
    const count = stop - start;
    readNears(start, count);
    for (let at = 0; at < count; at++) places[at] = cursors[nears[at]]++;
    for (let at = 0; at < count; at++) sorted[places[at]] = start + at;
  });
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
      const count = lengths[port];
      if (count === 0) continue;
      lists.blocks.resize(list, count);
      const items = lists.blocks.itemsOf(list);
      const offset = ports.offsetOf(list);
      for (let position = 0; position < count; position++)
        items[offset + position] = sorted[next++];
      ports.addToCount(list, count);
      ports.setSignatures(list, ANY_SIGNATURE);
    }
  });
}

function refuseRepeats(
  { edgeTable, ports }: GraphState,
  lengths: Int32Array,
  byTail: Int32Array,
): Generator<void> {
  const lastTailOf = new Int32Array(ports.end);
  const heads = new Int32Array(ROWS_PER_STEP);
  let tail = 0;
  let left = 0;
  return inSteps(edgeTable.end, (start, stop) => {
    const count = stop - start;
    for (let at = 0; at < count; at++) heads[at] = edgeTable.headOf(byTail[start - 1 + at]);
    for (let at = 0; at < count; at++, left--) {
      while (left === 0) left = lengths[++tail];
      if (lastTailOf[heads[at]] === tail) {
        throw new LanternError("DATA_LOSS", `an edge from ${quote(ports.keyOf(tail))} is repeated`);
      }
      lastTailOf[heads[at]] = tail;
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
