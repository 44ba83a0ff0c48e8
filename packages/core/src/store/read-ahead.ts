// Brings what a run of edge writes will need into the processor's cache.
//
// A write to a large graph waits for memory several times, each wait depending on the one before.
// JavaScript has no prefetch instruction, but a short loop of reads that do not depend on each
// other does the same: the processor overlaps their waits. Nothing here changes the graph.
import type { GraphState } from "./graph-state.js";
import { IN, OUT, listOf } from "./port-table.js";
import { NONE } from "./rows.js";

/** Enough to overlap many waits, and few enough that the first is still cached when it is used. */
export const READ_AHEAD_ROWS = 64;

class ReadAhead {
  /** The ports of each edge in the run. NONE where one does not exist yet. */
  readonly tails = new Int32Array(READ_AHEAD_ROWS);
  readonly heads = new Int32Array(READ_AHEAD_ROWS);
  /** What was read goes here, or the compiler would drop the reads. */
  sink = 0;

  warm({ ports, lists, edges }: GraphState, count: number): void {
    const { tails, heads } = this;
    let sink = 0;
    for (let row = 0; row < count; row++) {
      // A row may lie across two cache lines, so both of its ends are read.
      sink ^= ports.vertexOf(tails[row]) ^ ports.absencesOf(listOf(tails[row], OUT));
      sink ^= ports.vertexOf(heads[row]) ^ ports.absencesOf(listOf(heads[row], IN));
    }
    for (let row = 0; row < count; row++) {
      sink ^= lists.peek(listOf(tails[row], OUT)) ^ lists.peek(listOf(heads[row], IN));
    }
    for (let row = 0; row < count; row++) {
      if (tails[row] !== NONE && heads[row] !== NONE)
        sink ^= edges.adjacency.peek(tails[row], heads[row]);
    }
    this.sink = sink;
  }
}

/** It holds nothing between calls, so all stores share it. */
export const readAhead = new ReadAhead();
