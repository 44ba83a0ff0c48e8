// The best k edges offered so far: by score, then far key, then label, then out before in.
//
// Edges mostly arrive best first, from a ranked list, and while they do they are only appended.
// One that does not is inserted in its place, or if k is large, turns `slots` into a heap with the
// worst on top.
import type { GraphState } from "../store/graph-state.js";
import type { Side } from "../store/port-table.js";

/** Up to here, shifting a sorted list is quicker than keeping a heap and sorting it afterwards. */
const MAX_SORTED = 32;

export class Shortlist {
  count = 0;
  /** After `finish`, the first `count` of these index the columns below, best first. */
  readonly slots: number[] = [];
  readonly edges: number[] = [];
  /** The vertex that each edge leads to. */
  readonly fars: number[] = [];
  readonly sides: Side[] = [];
  readonly scores: number[] = [];
  readonly #graph: GraphState;
  #capacity = 0;
  #lowestFirst = false;
  #isHeap = false;
  /** The one slot that is not listed, which takes the next offer. */
  #spare = 0;

  constructor(graph: GraphState) {
    this.#graph = graph;
  }

  reset(capacity: number, lowestFirst: boolean): void {
    this.count = 0;
    this.#capacity = capacity;
    this.#lowestFirst = lowestFirst;
    this.#isHeap = false;
    this.#spare = 0;
  }

  get isFull(): boolean {
    return this.count === this.#capacity;
  }

  /** The slot of the edge that would be dropped first. The list must not be empty. */
  get worst(): number {
    return this.slots[this.#isHeap ? 0 : this.count - 1];
  }

  /** For an edge known to be worse than all before it. There must be room, and no offer yet. */
  append(edge: number, far: number, side: Side, score: number): void {
    this.slots[this.count] = this.#fillSpare(edge, far, side, score);
    this.#spare = ++this.count;
  }

  offer(edge: number, far: number, side: Side, score: number): void {
    const { slots } = this;
    const slot = this.#fillSpare(edge, far, side, score);
    if (this.#capacity <= MAX_SORTED) return this.#insert(slot, score);
    const beatsWorst = this.count > 0 && this.#beats(slot, this.worst);
    if (beatsWorst && !this.#isHeap) this.#becomeHeap();
    if (!this.isFull) {
      if (this.#isHeap) this.#rise(slot, this.count);
      else slots[this.count] = slot;
      this.#spare = ++this.count;
    } else if (beatsWorst) {
      this.#spare = slots[0];
      this.#sink(slot, this.count);
    }
  }

  finish(): void {
    if (!this.#isHeap) return;
    const { slots } = this;
    for (let last = this.count - 1; last > 0; last--) {
      const slot = slots[last];
      slots[last] = slots[0];
      this.#sink(slot, last);
    }
    this.#isHeap = false;
  }

  #fillSpare(edge: number, far: number, side: Side, score: number): number {
    const slot = this.#spare;
    this.edges[slot] = edge;
    this.fars[slot] = far;
    this.sides[slot] = side;
    this.scores[slot] = score;
    return slot;
  }

  #insert(slot: number, score: number): void {
    const { slots, scores } = this;
    let place = this.count;
    for (; place > 0; place--) {
      const other = slots[place - 1];
      const wins =
        score === scores[other]
          ? this.#winsTie(slot, other)
          : score < scores[other] === this.#lowestFirst;
      if (!wins) break;
      slots[place] = other;
    }
    slots[place] = slot;
    this.#spare = this.isFull ? slots[this.count] : ++this.count;
  }

  #beats(slot: number, other: number): boolean {
    const { scores } = this;
    if (scores[slot] === scores[other]) return this.#winsTie(slot, other);
    return scores[slot] < scores[other] === this.#lowestFirst;
  }

  #winsTie(slot: number, other: number): boolean {
    const { fars, edges } = this;
    const graph = this.#graph;
    if (fars[slot] !== fars[other])
      return graph.ports.keyOf(fars[slot]) < graph.ports.keyOf(fars[other]);
    const label = graph.labels.nameOf(graph.edges.labelOf(edges[slot]));
    const otherLabel = graph.labels.nameOf(graph.edges.labelOf(edges[other]));
    return label === otherLabel ? this.sides[slot] < this.sides[other] : label < otherLabel;
  }

  /** A list sorted worst first is a heap already. */
  #becomeHeap(): void {
    const { slots } = this;
    for (let low = 0, high = this.count - 1; low < high; low++, high--) {
      const slot = slots[low];
      slots[low] = slots[high];
      slots[high] = slot;
    }
    this.#isHeap = true;
  }

  #rise(slot: number, from: number): void {
    const { slots } = this;
    let node = from;
    for (; node > 0 && this.#beats(slots[(node - 1) >>> 1], slot); node = (node - 1) >>> 1) {
      slots[node] = slots[(node - 1) >>> 1];
    }
    slots[node] = slot;
  }

  /** Puts `slot` in place of the top of a heap of `size`. */
  #sink(slot: number, size: number): void {
    const { slots } = this;
    let node = 0;
    for (let child = 1; child < size; node = child, child = 2 * node + 1) {
      if (child + 1 < size && this.#beats(slots[child], slots[child + 1])) child++;
      if (!this.#beats(slot, slots[child])) break;
      slots[node] = slots[child];
    }
    slots[node] = slot;
  }
}
