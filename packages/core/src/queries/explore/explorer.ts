// Copies the part of the graph that a query needs into flat columns, within a budget.
//
// An answer must depend on the live graph alone. So:
// - Which neighbours a read gives, their weights and what it costs the budget are all defined by
//   live edges. Passing over expired ones is charged to the work meter, which throws, and never to
//   the budget, which shapes the answer.
// - The order of a read's rows, and so the positions of vertices, is arbitrary. A caller may not
//   break a tie by either, and may not add along a row with plain floating-point sums.
import { mustBe } from "../../api/arguments.js";
import type { EdgeScope } from "../../api/query-requests.js";
import { checkItemCount, checkKeys } from "../../store/checks.js";
import type { GraphState } from "../../store/graph-state.js";
import type { Side } from "../../store/port-table.js";
import { NONE } from "../../store/rows.js";
import type { Store } from "../../store/store.js";
import { EdgePicker } from "../edge-picker.js";
import { WorkMeter } from "../work-meter.js";
import { LiveLists } from "./live-lists.js";
import type { MetVertices } from "./met-vertices.js";
import { NeighbourRows } from "./neighbour-rows.js";

/** The most edges taken from a vertex that is not read whole. A list can keep this many ranked. */
export const SAMPLE_EDGES = 1000;
const DEFAULT_BUDGET = 1_000_000;
/** Columns are kept for the next query unless they have grown past this. */
const KEPT_ROWS = 2 ** 18;

/** By graph, since a store that adopts a snapshot gets a new one. */
const idle = new WeakMap<GraphState, Explorer>();

/** With `"positive"`, an edge that weighs 0 or less is paid for but not followed. */
export function explore<Answer>(
  store: Store,
  scope: EdgeScope,
  weights: "positive" | "any",
  query: (explorer: Explorer) => Answer,
): Answer {
  let explorer = idle.get(store.graph);
  if (explorer === undefined) idle.set(store.graph, (explorer = new Explorer(store)));
  try {
    explorer.restart(scope, weights === "positive" ? Number.MIN_VALUE : -Infinity);
    return query(explorer);
  } finally {
    if (explorer.rows.fars.length > KEPT_ROWS) idle.delete(store.graph);
  }
}

export class Explorer {
  budgetLeft = 0;
  /** The part of the budget that reads must leave for a later stage. */
  reserved = 0;
  truncated = false;
  readonly rows: NeighbourRows;
  readonly met: MetVertices;
  readonly live: LiveLists;
  readonly store: Store;
  readonly #graph: GraphState;
  readonly #meter: WorkMeter;
  readonly #picker: EdgePicker;

  constructor(store: Store) {
    this.store = store;
    this.#graph = store.graph;
    this.rows = new NeighbourRows(store.graph);
    this.met = this.rows.met;
    this.#meter = new WorkMeter(store);
    this.#picker = new EdgePicker(store, this.#meter);
    this.live = new LiveLists(store, this.#picker.labels, this.#meter);
  }

  restart(
    { labels, minWeight = -Infinity, budget = DEFAULT_BUDGET }: EdgeScope,
    floor: number,
  ): void {
    if (Number.isNaN(minWeight)) throw mustBe("minWeight", "a number", minWeight);
    this.#picker.labels.choose(labels, "all");
    this.live.restart();
    this.#picker.timeMs = this.live.timeMs;
    this.#picker.minWeight = Math.max(minWeight, floor);
    this.budgetLeft = Math.min(budget, this.store.limits.maxExaminedEdges);
    this.#meter.restart(this.budgetLeft);
    this.met.restart(this.#graph.ports.end);
    this.rows.count = this.reserved = 0;
    this.truncated = false;
  }

  /** The positions of the keys that exist, each once, in key order. */
  meet(name: string, keys: readonly string[]): number[] {
    const { limits } = this.store;
    checkItemCount(`${name}s`, keys.length, limits);
    checkKeys(name, keys, limits);
    return [...new Set(keys)]
      .sort()
      .map((key) => this.#graph.vertices.findLive(key, this.live.timeMs))
      .filter((vertex) => vertex !== NONE)
      .map((vertex) => this.met.positionOf(vertex));
  }

  readonly keyAt = (position: number): string =>
    this.#graph.ports.keyOf(this.met.vertices[position]);

  /** Live edges of any weight, counted no further than `atMost`. It costs the budget nothing. */
  degree(position: number, sides: readonly Side[], atMost: number): number {
    return this.live.degree(this.met.vertices[position], sides, atMost);
  }

  /** Pays for work on the copy. If the budget cannot, it returns false and the query is truncated. */
  spend(edges: number): boolean {
    if (edges > this.budgetLeft) return !(this.truncated = true);
    this.budgetLeft -= edges;
    this.#meter.count(edges);
    return true;
  }

  /**
   * Appends a vertex's neighbours. If it has more than `fan` edges, or than the budget allows, it
   * takes only the heaviest, and returns false.
   */
  read(position: number, sides: readonly Side[], fan: number = Infinity): boolean {
    const vertex = this.met.vertices[position];
    const allowed = Math.max(0, Math.min(fan, this.budgetLeft - this.reserved));
    const degree = this.live.degree(vertex, sides, allowed + 1);
    const isWhole = degree <= allowed;
    const taken = isWhole ? degree : Math.min(allowed, SAMPLE_EDGES);
    if (!isWhole && allowed < fan) this.truncated = true;
    if (taken === 0) return isWhole;

    this.budgetLeft -= taken;
    const start = this.rows.count;
    this.rows.makeRoom(taken);
    const listCount = this.live.find(vertex, sides);
    if (isWhole) this.#copyLists(listCount);
    else if (listCount > 1 || !this.#copyPlain(this.live.lists[0], taken)) {
      this.#picker.sides = sides;
      this.rows.copyShortlist(this.#picker.pick(vertex, taken));
    }
    if (listCount > 1) this.rows.mergeRepeats(start);
    return isWhole;
  }

  #copyLists(listCount: number): void {
    if (listCount === 1) return this.#copyList(this.live.lists[0]);
    // The weights of parallel edges are added in this order.
    const { labels, ports } = this.#graph;
    const labelOf = (list: number): string => labels.nameOf(ports.labelOf(list >>> 1));
    const lists = this.live.lists.slice(0, listCount);
    lists.sort((a, b) => (a >>> 1 === b >>> 1 ? a - b : labelOf(a) < labelOf(b) ? -1 : 1));
    for (const list of lists) this.#copyList(list);
  }

  #copyList(list: number): void {
    const count = this.#graph.ports.countOf(list);
    if (this.#copyPlain(list, count)) return;
    this.#meter.spend(count);
    this.rows.copyList(list, this.live.timeMs, this.#picker.minWeight);
  }

  /** The short way to a list's `length` heaviest edges. Returns false where it does not apply. */
  #copyPlain(list: number, length: number): boolean {
    const { ports, labels, lists } = this.#graph;
    const port = list >>> 1;
    if (!this.live.isSwept(ports.vertexOf(port)) || labels.decayOf(ports.labelOf(port)))
      return false;
    if (length < ports.countOf(list)) lists.rank(list, length);
    if (!this.rows.copyPlain(list, length, this.live.timeMs, this.#picker.minWeight)) return false;
    this.#meter.count(length);
    return true;
  }
}
