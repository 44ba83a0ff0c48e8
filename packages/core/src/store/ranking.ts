// The order of the edges in a list, and the selection that brings the best of them to the front.
import type { EdgeTable } from "./edge-table.js";
import { type Contender, keepBest, leadOf, sortBest } from "./contenders.js";
import { keepReads } from "./keep-reads.js";
import type { PortTable, Side } from "./port-table.js";

/** So many edges go through each step together, which lets their waits for memory overlap. */
const RUN = 128;

export class Ranking {
  readonly #ports: PortTable;
  readonly #edges: EdgeTable;
  readonly #survivors = new Int32Array(RUN);
  readonly #keys = new Array<string>(RUN).fill("");

  constructor(ports: PortTable, edges: EdgeTable) {
    this.#ports = ports;
    this.#edges = edges;
  }

  /** The higher ceiling wins, and then the smaller key at the far end. */
  outranks(edge: number, other: number, side: Side): boolean {
    const edges = this.#edges;
    const exponentLead = edges.hasExponents ? edges.exponentOf(edge) - edges.exponentOf(other) : 0;
    const lead = leadOf(edges.ceilingOf(edge), edges.ceilingOf(other), exponentLead);
    if (lead !== 0) return lead > 0;
    return this.#ports.keyOf(edges.farOf(edge, side)) < this.#ports.keyOf(edges.farOf(other, side));
  }

  /** Where an edge belongs among `count` ranked items that begin at `offset`. */
  positionAmong(
    items: Int32Array,
    offset: number,
    count: number,
    edge: number,
    side: Side,
  ): number {
    let low = 0;
    for (let high = count; low < high;) {
      const middle = (low + high) >>> 1;
      if (this.outranks(edge, items[offset + middle], side)) high = middle;
      else low = middle + 1;
    }
    return low;
  }

  /**
   * Fills positions `from` up to `to` of a list with the best of its items from `from` on, in order,
   * and keeps the hints of the others right.
   */
  bringBestForward(list: Int32Array, from: number, to: number, side: Side): void {
    const best = this.#findBest(list, from, to - from, side);
    const vacated: number[] = [];
    for (const { position } of best) {
      if (position >= to) vacated.push(position);
      else list[position] = ~list[position];
    }
    for (let position = from; position < to; position++) {
      if (list[position] >= 0) {
        const place = vacated.pop()!;
        list[place] = list[position];
        this.#edges.setHint(list[place], side, place);
      }
      list[position] = best[position - from].edge;
    }
  }

  #findBest(list: Int32Array, from: number, size: number, side: Side): Contender[] {
    const best: Contender[] = [];
    let bar: Contender | undefined;
    // A list is often filled in rising order, as when the weight is a time. Read from its better
    // end, few items pass the bar; read from the other, all would.
    const backwards = this.outranks(list[list.length - 1], list[from], side);
    for (let done = 0; from + done < list.length; done += RUN) {
      const count = Math.min(RUN, list.length - from - done);
      const start = backwards ? list.length - done - count : from + done;
      this.#gather(list, start, count, side, bar, best);
      if (best.length >= 3 * size) bar = keepBest(best, size);
    }
    sortBest(best, size);
    return best;
  }

  /** Adds to `best` those of a run of items that outrank `bar`. */
  #gather(
    list: Int32Array,
    start: number,
    count: number,
    side: Side,
    bar: Contender | undefined,
    best: Contender[],
  ): void {
    const edges = this.#edges;
    const survivors = this.#survivors;
    const keys = this.#keys;
    const floor = bar === undefined || edges.hasExponents ? -Infinity : bar.ceiling;
    const scaledBar = edges.hasExponents ? bar : undefined;
    let left = 0;
    for (let position = start; position < start + count; position++) {
      if (edges.ceilingOf(list[position]) < floor) continue;
      if (scaledBar && this.#leadOver(scaledBar, list[position]) < 0) continue;
      survivors[left++] = position;
    }
    for (let at = 0; at < left; at++)
      keys[at] = this.#ports.keyOf(edges.farOf(list[survivors[at]], side));
    let bits = 0;
    for (let at = 0; at < left; at++) bits ^= keys[at].length;
    keepReads(bits);
    for (let at = 0; at < left; at++) {
      const position = survivors[at];
      const edge = list[position];
      const key = keys[at];
      if (bar !== undefined && this.#leadOver(bar, edge) === 0 && key >= bar.key) continue;
      best.push({
        edge,
        position,
        ceiling: edges.ceilingOf(edge),
        exponent: edges.exponentOf(edge),
        key,
      });
    }
  }

  #leadOver(bar: Contender, edge: number): number {
    const edges = this.#edges;
    const exponentLead = edges.hasExponents ? edges.exponentOf(edge) - bar.exponent : 0;
    return leadOf(edges.ceilingOf(edge), bar.ceiling, exponentLead);
  }
}
