// The order of the edges in a list, and the partial sort that brings the best of them to the front.
import type { EdgeTable } from "./edge-table.js";
import type { PortTable, Side } from "./port-table.js";
import { scale } from "./scaled.js";

export class Ranking {
  readonly #ports: PortTable;
  readonly #edges: EdgeTable;

  constructor(ports: PortTable, edges: EdgeTable) {
    this.#ports = ports;
    this.#edges = edges;
  }

  /** The higher ceiling wins, and then the smaller key at the far end. */
  outranks(edge: number, other: number, side: Side): boolean {
    const edges = this.#edges;
    let ceiling = edges.ceilingOf(edge);
    let otherCeiling = edges.ceilingOf(other);
    if (edges.hasExponents) {
      const lead = edges.exponentOf(edge) - edges.exponentOf(other);
      if (lead > 0) otherCeiling = scale(otherCeiling, -lead);
      else ceiling = scale(ceiling, lead);
    }
    if (ceiling !== otherCeiling) return ceiling > otherCeiling;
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
   * and keeps the hints of the others right. A heap of the best so far has the worst of them on top.
   */
  sortBest(
    items: Int32Array,
    offset: number,
    from: number,
    to: number,
    count: number,
    side: Side,
  ): void {
    const top = offset + from;
    const size = to - from;
    for (let node = (size >>> 1) - 1; node >= 0; node--) this.#sink(items, top, size, node, side);

    // A list is often filled in rising order, as when the weight is a time. Read from its better
    // end, few items enter the heap; read from the other, all would.
    const backwards = this.outranks(items[offset + count - 1], items[top], side);
    for (let step = to; step < count; step++) {
      const position = backwards ? count - 1 - (step - to) : step;
      const edge = items[offset + position];
      if (!this.outranks(edge, items[top], side)) continue;
      items[offset + position] = items[top];
      this.#edges.setHint(items[top], side, position);
      items[top] = edge;
      this.#sink(items, top, size, 0, side);
    }

    for (let last = size - 1; last > 0; last--) {
      const worst = items[top];
      items[top] = items[top + last];
      items[top + last] = worst;
      this.#sink(items, top, last, 0, side);
    }
  }

  #sink(items: Int32Array, top: number, size: number, node: number, side: Side): void {
    const edge = items[top + node];
    for (let child = 2 * node + 1; child < size; node = child, child = 2 * node + 1) {
      if (child + 1 < size && this.outranks(items[top + child], items[top + child + 1], side))
        child++;
      if (!this.outranks(edge, items[top + child], side)) break;
      items[top + node] = items[top + child];
    }
    items[top + node] = edge;
  }
}
