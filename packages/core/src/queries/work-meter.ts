import { exhausted } from "../store/limits.js";
import type { Store } from "../store/store.js";

/** Holds one query to `maxExaminedEdges`. */
export class WorkMeter {
  readonly #store: Store;
  #stopAt = 0;

  constructor(store: Store) {
    this.#store = store;
    this.restart();
  }

  get remaining(): number {
    return this.#stopAt - this.#store.edgesExamined;
  }

  /** A query that holds itself to a `budget` has the limit for what it examines beyond that. */
  restart(budget: number = 0): void {
    this.#stopAt = this.#store.edgesExamined + budget + this.#store.limits.maxExaminedEdges;
  }

  /** For a query that stops by itself once nothing remains. */
  count(edges: number): void {
    this.#store.edgesExamined += edges;
  }

  /** Throws if this takes the query past the limit. */
  spend(edges: number): void {
    if (edges > this.remaining) {
      throw exhausted(this.#store.limits, "maxExaminedEdges", "the query examines too many edges");
    }
    this.count(edges);
  }
}
