// TF-IDF's score, and the reader's half of the fronts in store/tfidf-fronts.ts.
import type { GraphState } from "../store/graph-state.js";
import { IN, OUT, type Side } from "../store/port-table.js";
import { NONE } from "../store/rows.js";
import type { Front } from "../store/tfidf-fronts.js";
import type { Shortlist } from "./shortlist.js";

const LOG2_OF_ONE_PLUS = Float64Array.from({ length: 4096 }, (_, degree) => Math.log2(1 + degree));

/** Keeps the fronts small. */
export const MAX_FRONT_EDGES = 32;
/** A front costs a second pass, so a list gets one only when it is read twice with no write between. */
const READ_ONCE: Front = [];

export function tfidfOf(weight: number, degree: number): number {
  return (
    weight / (degree < LOG2_OF_ONE_PLUS.length ? LOG2_OF_ONE_PLUS[degree] : Math.log2(1 + degree))
  );
}

/** Fills an empty shortlist of `k` from a list's front. If it returns false, reset the shortlist. */
export function recallFront(
  graph: GraphState,
  list: number,
  k: number,
  timeMs: number,
  best: Shortlist,
): boolean {
  const front = graph.edges.adjacency.fronts.get(list);
  if (front === undefined || front.length < 2 * k) return false;
  const side = (list & 1) as Side;
  for (let at = 0; at < 2 * k; at += 2) {
    const edge = front[at];
    const far = graph.follow(edge, side, timeMs);
    if (far === NONE || !weighsItsCeiling(graph, edge, timeMs)) return false;
    if (graph.ports.degreeOf(far, side === OUT ? IN : OUT) !== front[at + 1]) return false;
    best.append(edge, far, side, tfidfOf(graph.edgeTable.ceilingOf(edge), front[at + 1]));
  }
  return true;
}

/** `best` must be the finished and unfiltered shortlist of this list alone, which must not decay. */
export function keepFront(graph: GraphState, list: number, timeMs: number, best: Shortlist): void {
  const { ports, edgeTable, lists } = graph;
  const { fronts } = graph.edges.adjacency;
  if (fronts.get(list) === undefined) return fronts.set(list, READ_ONCE);
  if (best.count === 0) return;
  const side = (list & 1) as Side;
  const farSide = side === OUT ? IN : OUT;
  const worst = best.scores[best.worst];
  if (!(worst > 0)) return;

  for (let position = 0; position < ports.countOf(list); position++) {
    const edge = lists.edgeAt(list, position);
    const ceiling = edgeTable.ceilingOf(edge);
    if (ceiling < worst && position < ports.rankedOf(list)) break;
    if (ceiling < worst) continue;
    const far = graph.follow(edge, side, timeMs);
    // Such an edge can gain with no write to it: an entry on its way may renew its far end, or a
    // negative contribution may expire.
    if (far === NONE || !weighsItsCeiling(graph, edge, timeMs)) return;
    fronts.raiseFloor(
      far,
      farSide,
      Math.min(ports.degreeOf(far, farSide), Math.ceil(2 ** (ceiling / worst))),
    );
  }
  const front: number[] = [];
  for (let index = 0; index < best.count; index++) {
    const slot = best.slots[index];
    front.push(best.edges[slot], ports.degreeOf(best.fars[slot], farSide));
  }
  fronts.set(list, front);
}

function weighsItsCeiling({ edgeTable, edges }: GraphState, edge: number, timeMs: number): boolean {
  return (
    edgeTable.deadlineOf(edge) > 0 || edges.weightOf(edge, timeMs) === edgeTable.ceilingOf(edge)
  );
}
