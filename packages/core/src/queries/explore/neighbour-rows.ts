// The hot loops: they copy edges out of the store's lists into flat columns.
import type { GraphState } from "../../store/graph-state.js";
import { UNLABELLED } from "../../store/labels.js";
import type { Side } from "../../store/port-table.js";
import { NONE } from "../../store/rows.js";
import { saturate } from "../../store/scaled.js";
import type { Shortlist } from "../shortlist.js";
import { MetVertices } from "./met-vertices.js";

/** A row for each neighbour read: its position in `met`, and the weight of the edge to it. */
export class NeighbourRows {
  fars = new Int32Array(1024);
  weights = new Float64Array(1024);
  /** Lower it to drop rows that are no longer needed. */
  count = 0;
  readonly met = new MetVertices();
  readonly #graph: GraphState;
  /** Where each vertex was last written, if `fars` agrees. */
  #rowOf = new Int32Array(0);

  constructor(graph: GraphState) {
    this.#graph = graph;
  }

  makeRoom(rows: number): void {
    const { fars, weights } = this;
    if (this.count + rows <= fars.length) return;
    const length = Math.max(this.count + rows, 2 * fars.length);
    (this.fars = new Int32Array(length)).set(fars);
    (this.weights = new Float64Array(length)).set(weights);
  }

  /** Copies the live edges of a list that weigh at least `minWeight`. */
  copyList(list: number, timeMs: number, minWeight: number): void {
    const graph = this.#graph;
    const { fars, weights } = this;
    const side = (list & 1) as Side;
    const items = graph.lists.blocks.itemsOf(list);
    const offset = graph.ports.offsetOf(list);
    const end = offset + graph.ports.countOf(list);
    const fades = graph.labels.decayOf(graph.ports.labelOf(list >>> 1)) !== undefined;
    let row = this.count;
    for (let index = offset; index < end; index++) {
      const edge = items[index];
      const far = graph.follow(edge, side, timeMs);
      if (far === NONE) continue;
      const isPlain = !fades && graph.edgeTable.deadlineOf(edge) > 0;
      const weight = isPlain ? graph.edgeTable.ceilingOf(edge) : graph.edges.weightOf(edge, timeMs);
      if (weight < minWeight) continue;
      fars[row] = this.met.positionOf(far);
      weights[row++] = weight;
    }
    this.count = row;
  }

  /**
   * The same, faster, for the first `length` edges of a list that is all live and does not fade. It
   * adds no rows, and returns false, if one of them may weigh less than its ceiling.
   */
  copyPlain(list: number, length: number, timeMs: number, minWeight: number): boolean {
    const { ports, edgeTable, edges, lists } = this.#graph;
    const { fars, weights, count } = this;
    const offset = ports.offsetOf(list);
    const items = lists.blocks.itemsOf(list);
    const side = (list & 1) as Side;
    const hasTree = edgeTable.copyEach(items, offset, offset + length, side, this, count);
    if (hasTree && !edges.trees.areGainsExact(timeMs)) return false;
    let end = count;
    while (end < count + length && weights[end] >= minWeight) end++;
    for (let row = end; row < count + length; row++) {
      fars[end] = fars[row];
      if ((weights[end] = weights[row]) >= minWeight) end++;
    }
    // A vertex is its own port for the edges without a label.
    if (ports.labelOf(list >>> 1) !== UNLABELLED) {
      for (let row = count; row < end; row++) fars[row] = ports.vertexOf(fars[row]);
    }
    this.met.toPositions(fars, count, end);
    this.count = end;
    return true;
  }

  copyShortlist({ count, slots, fars, scores }: Shortlist): void {
    for (let index = 0; index < count; index++) {
      this.fars[this.count] = this.met.positionOf(fars[slots[index]]);
      this.weights[this.count++] = scores[slots[index]];
    }
  }

  /** Leaves one row for each neighbour from `start` on, adding up its weights in order. */
  mergeRepeats(start: number): void {
    if (this.#rowOf.length < this.met.size) this.#rowOf = new Int32Array(2 * this.met.size);
    const { fars, weights } = this;
    const rowOf = this.#rowOf;
    let end = start;
    for (let row = start; row < this.count; row++) {
      const far = fars[row];
      const first = rowOf[far];
      if (first >= start && first < end && fars[first] === far) {
        weights[first] = saturate(weights[first] + weights[row]);
      } else {
        fars[(rowOf[far] = end)] = far;
        weights[end++] = weights[row];
      }
    }
    this.count = end;
  }
}
