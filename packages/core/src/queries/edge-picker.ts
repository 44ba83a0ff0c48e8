// Picks a vertex's k best edges, reading as few of them as it can.
//
// A list is read in the order of its ceilings (see store/edge-lists.ts), and the ceiling at hand
// bounds every score still to come, since TF-IDF only ever divides by 1 or more. Reading stops once
// that bound cannot beat the worst of a full shortlist. With plain weights that is after k edges.
import type { Decay } from "../store/decay.js";
import type { GraphState } from "../store/graph-state.js";
import { IN, OUT, type Side, listOf } from "../store/port-table.js";
import { NONE } from "../store/rows.js";
import type { Store } from "../store/store.js";
import { LabelFilter } from "./label-filter.js";
import { Shortlist } from "./shortlist.js";
import { SIDES } from "./sides.js";
import { keepFront, MAX_FRONT_EDGES, recallFront, tfidfOf } from "./tfidf.js";
import type { WorkMeter } from "./work-meter.js";

/** Whether an edge may lead to this vertex. It must not run another query. */
export type VertexTest = (vertex: number) => boolean;

/** Set the public fields, then call `pick` for each vertex. */
export class EdgePicker {
  readonly labels: LabelFilter;
  timeMs = 0;
  sides: readonly Side[] = SIDES.out;
  tfidf = false;
  lightest = false;
  minWeight = -Infinity;
  prefix = "";
  accepts: VertexTest | undefined = undefined;
  readonly #graph: GraphState;
  readonly #meter: WorkMeter;
  readonly #best: Shortlist;

  constructor(store: Store, meter: WorkMeter) {
    this.labels = new LabelFilter(store);
    this.#graph = store.graph;
    this.#meter = meter;
    this.#best = new Shortlist(store.graph);
  }

  /** The vertex must be live. The next call reuses the result. */
  pick(vertex: number, k: number): Shortlist {
    const { labels, sides } = this;
    this.#best.reset(k, this.lightest);
    const portCount = k === 0 ? 0 : labels.findPorts(vertex);
    if (this.tfidf && portCount === 1 && this.#canUseFront(k)) return this.#pickByFront(vertex, k);
    for (let index = 0; index < portCount; index++) {
      for (let side = 0; side < sides.length; side++) {
        this.#meter.spend(this.#readList(vertex, labels.ports[index], sides[side], k));
      }
    }
    this.#best.finish();
    return this.#best;
  }

  #canUseFront(k: number): boolean {
    const { ports, labels } = this.#graph;
    const isFiltered =
      this.prefix !== "" || this.accepts !== undefined || this.minWeight !== -Infinity;
    if (isFiltered || this.lightest || this.sides.length > 1 || k > MAX_FRONT_EDGES) return false;
    const port = this.labels.ports[0];
    return ports.countOf(listOf(port, this.sides[0])) > 1 && !labels.decayOf(ports.labelOf(port));
  }

  #pickByFront(vertex: number, k: number): Shortlist {
    const graph = this.#graph;
    const best = this.#best;
    const port = this.labels.ports[0];
    const side = this.sides[0];
    const list = listOf(port, side);
    if (recallFront(graph, list, Math.min(k, graph.ports.countOf(list)), this.timeMs, best)) {
      this.#meter.spend(best.count);
      return best;
    }
    best.reset(k, false);
    this.#meter.spend(this.#readList(vertex, port, side, k));
    best.finish();
    keepFront(graph, list, this.timeMs, best);
    return best;
  }

  /** Returns how many edges it examined. */
  #readList(vertex: number, port: number, side: Side, k: number): number {
    const graph = this.#graph;
    const { ports, edgeTable, lists } = graph;
    const { timeMs, tfidf, lightest, minWeight } = this;
    const best = this.#best;
    const list = listOf(port, side);
    const count = Math.min(ports.countOf(list), this.#meter.remaining + 1);
    const items = lists.blocks.itemsOf(list);
    const offset = ports.offsetOf(list);
    const decay = graph.labels.decayOf(ports.labelOf(port));
    const isFiltered = this.prefix !== "" || this.accepts !== undefined;
    // A self-loop is in both of a port's lists.
    const skipped = side === IN && this.sides.length > 1 ? vertex : NONE;
    const areGainsExact = graph.edges.trees.areGainsExact(timeMs);
    let ranked = lightest ? 0 : lists.rank(list, k);
    let isInOrder = best.count === 0 && !tfidf;

    for (let position = 0; position < count; position++) {
      if (tfidf && !lightest && best.isFull && position !== ranked) {
        const end = position < ranked ? Math.min(ranked, count) : count;
        position = this.#skipLosers(list, position, end, ranked, decay);
        if (position === count) break;
      }
      if (position === ranked && !lightest) ranked = lists.rank(list, 2 * position);
      const edge = items[offset + position];
      const ceiling = this.#ceilingOf(edge, decay);
      if (position >= ranked) isInOrder = false;
      else if (ceiling < minWeight || (best.isFull && this.#isOutOfReach(edge, side, ceiling)))
        return position;

      const far = graph.follow(edge, side, timeMs);
      if (far === NONE || far === skipped) continue;
      const isAtCeiling = areGainsExact || edgeTable.deadlineOf(edge) > 0;
      const weight = isAtCeiling ? ceiling : graph.edges.weightOf(edge, timeMs);
      if (weight < minWeight) continue;
      const score = tfidf ? tfidfOf(weight, ports.degreeOf(far, side === OUT ? IN : OUT)) : weight;
      if (
        best.isFull &&
        (lightest ? score > best.scores[best.worst] : score < best.scores[best.worst])
      )
        continue;
      if (isFiltered && !this.#passesFilters(far)) continue;

      isInOrder &&= weight === ceiling;
      if (isInOrder) best.append(edge, far, side, score);
      else best.offer(edge, far, side, score);
      if (isInOrder && best.isFull) return position + 1;
    }
    return count;
  }

  /**
   * TF-IDF passes over most of the edges it reads, so this loop does only that, and is small enough
   * to be compiled whole. Returns the first position that needs a closer look, or `end`.
   */
  #skipLosers(
    list: number,
    from: number,
    end: number,
    ranked: number,
    decay: Decay | undefined,
  ): number {
    const { ports, edgeTable, lists } = this.#graph;
    const items = lists.blocks.itemsOf(list);
    const offset = ports.offsetOf(list);
    const side = (list & 1) as Side;
    const farSide = side === OUT ? IN : OUT;
    const worst = this.#best.scores[this.#best.worst];
    const stopAt = from < ranked ? worst : -Infinity;
    for (let position = from; position < end; position++) {
      const edge = items[offset + position];
      const ceiling = decay ? this.#ceilingOf(edge, decay) : edgeTable.ceilingOf(edge);
      if (ceiling <= stopAt) return position;
      const degree = ports.degreeOf(ports.vertexOf(edgeTable.farOf(edge, side)), farSide);
      if (tfidfOf(ceiling, degree) >= worst) return position;
    }
    return end;
  }

  #ceilingOf(edge: number, decay: Decay | undefined): number {
    const { edgeTable } = this.#graph;
    const mantissa = edgeTable.ceilingOf(edge);
    return decay ? decay.weightAt(mantissa, edgeTable.exponentOf(edge), this.timeMs) : mantissa;
  }

  /** Whether this ranked edge, and so all after it, would lose to the whole shortlist. */
  #isOutOfReach(edge: number, side: Side, ceiling: number): boolean {
    const { scores, fars, worst } = this.#best;
    // Dividing a negative weight raises it, but not past 0.
    if (this.tfidf && ceiling < 0) return scores[worst] >= 0;
    if (ceiling !== scores[worst]) return ceiling < scores[worst];
    const { ports, edgeTable } = this.#graph;
    return ports.keyOf(edgeTable.farOf(edge, side)) > ports.keyOf(fars[worst]);
  }

  #passesFilters(far: number): boolean {
    return this.#graph.ports.keyOf(far).startsWith(this.prefix) && (this.accepts?.(far) ?? true);
  }
}
