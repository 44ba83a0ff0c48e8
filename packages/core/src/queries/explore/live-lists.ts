// The store's edge lists as one query sees them: its labels, at its time.
import type { PathEdge } from "../../api/query-types.js";
import type { GraphState } from "../../store/graph-state.js";
import { OUT, type Side, listOf } from "../../store/port-table.js";
import { NONE } from "../../store/rows.js";
import type { Store } from "../../store/store.js";
import type { LabelFilter } from "../label-filter.js";
import type { WorkMeter } from "../work-meter.js";
import { unsweptVertices } from "./unswept-vertices.js";

/** Looking through more ports than this is work worth counting. */
const FREE_PORTS = 8;
/** A query that counts fewer edges than this is too small to gain from listing what is unswept. */
const COUNTS_BEFORE_LISTING = 1000;
const NOBODY: ReadonlySet<number> = new Set();

export class LiveLists {
  /** What `find` found. */
  readonly lists: number[] = [];
  timeMs = 0;
  readonly #store: Store;
  readonly #graph: GraphState;
  readonly #labels: LabelFilter;
  readonly #meter: WorkMeter;
  /** The vertices that may have edges which are not live. While it is unknown, any may. */
  #unswept: ReadonlySet<number> | undefined;
  #countsLeft = 0;

  constructor(store: Store, labels: LabelFilter, meter: WorkMeter) {
    this.#store = store;
    this.#graph = store.graph;
    this.#labels = labels;
    this.#meter = meter;
  }

  restart(): void {
    this.timeMs = this.#store.now();
    this.#unswept = this.#store.hasDue() ? undefined : NOBODY;
    this.#countsLeft = COUNTS_BEFORE_LISTING;
  }

  /** True only if all of a vertex's edges are live, so that its lists' lengths are its degrees. */
  isSwept(vertex: number): boolean {
    return this.#unswept === NOBODY || this.#unswept?.has(vertex) === false;
  }

  get chargeable(): number {
    return this.#meter.remaining;
  }

  /** For work outside any budget. Throws if it takes the query past the limit. */
  charge(edges: number): void {
    this.#meter.spend(edges);
  }

  /** Fills the front of `lists` with those that are not empty, and returns how many there are. */
  find(vertex: number, sides: readonly Side[]): number {
    const { ports } = this.#graph;
    const portCount = this.#labels.findPorts(vertex);
    if (portCount > FREE_PORTS) this.#meter.spend(portCount);
    let count = 0;
    for (let index = 0; index < portCount; index++) {
      for (let side = 0; side < sides.length; side++) {
        const list = listOf(this.#labels.ports[index], sides[side]);
        if (ports.countOf(list) > 0) this.lists[count++] = list;
      }
    }
    return count;
  }

  /** The live edges of any weight, counted no further than `atMost`. */
  degree(vertex: number, sides: readonly Side[], atMost: number): number {
    const { ports } = this.#graph;
    let degree = 0;
    for (let index = this.find(vertex, sides) - 1; index >= 0 && degree < atMost; index--) {
      const list = this.lists[index];
      degree += this.isSwept(vertex) ? ports.countOf(list) : this.#countLive(list, atMost - degree);
    }
    return Math.min(degree, atMost);
  }

  /** Ties go to the smaller label, and then to the edge that points from `near` to `far`. */
  heaviestEdge(near: number, far: number, sides: readonly Side[]): PathEdge | undefined {
    const graph = this.#graph;
    const { ports, edges } = graph;
    let best: PathEdge | undefined;
    const count = this.find(near, sides);
    for (const list of this.lists.slice(0, count)) {
      const side = (list & 1) as Side;
      const labelId = ports.labelOf(list >>> 1);
      const [tail, head] = side === OUT ? [near, far] : [far, near];
      const edge = edges.find(tail, head, labelId);
      if (edge === NONE || graph.follow(edge, side, this.timeMs) === NONE) continue;
      const weight = edges.weightOf(edge, this.timeMs);
      const label = graph.labels.nameOf(labelId);
      if (best && (weight < best.weight || (weight === best.weight && label >= best.label)))
        continue;
      best = { tail: ports.keyOf(tail), head: ports.keyOf(head), label, weight };
    }
    return best;
  }

  #countLive(list: number, atMost: number): number {
    const graph = this.#graph;
    const items = graph.lists.blocks.itemsOf(list);
    const offset = graph.ports.offsetOf(list);
    const count = graph.ports.countOf(list);
    const side = (list & 1) as Side;
    const tolerable = this.#meter.remaining;
    let live = 0;
    let stale = 0;
    while (live + stale < count && live < atMost && stale <= tolerable) {
      if (graph.follow(items[offset + live + stale], side, this.timeMs) === NONE) stale++;
      else live++;
    }
    this.#meter.spend(stale);
    if (this.#countsLeft > 0 && (this.#countsLeft -= live) <= 0) {
      this.#unswept = unsweptVertices(graph, this.timeMs);
    }
    return live;
  }
}
