import { checkItemCount, checkLabel } from "../store/checks.js";
import type { GraphState } from "../store/graph-state.js";
import { UNKNOWN_LABEL, UNLABELLED } from "../store/labels.js";
import { NONE } from "../store/rows.js";
import type { Store } from "../store/store.js";

/** Past this many labels, it is cheaper to look at the ports a vertex has than to ask for each. */
const MAX_LOOK_UPS = 8;
const ONLY_UNLABELLED: readonly number[] = [UNLABELLED];

/** Finds the ports of a vertex that carry the labels a query asked for. */
export class LabelFilter {
  /** What `findPorts` found, in no fixed order. */
  readonly ports: number[] = [];
  readonly #store: Store;
  readonly #graph: GraphState;
  #few: readonly number[] | undefined = undefined;
  #many: ReadonlySet<number> | undefined = undefined;

  /** It starts by letting every label through. */
  constructor(store: Store) {
    this.#store = store;
    this.#graph = store.graph;
  }

  /** `whenNone` says what an empty list stands for. */
  choose(names: readonly string[], whenNone: "all" | "unlabelled"): this {
    this.#few = whenNone === "all" ? undefined : ONLY_UNLABELLED;
    this.#many = undefined;
    if (names.length === 0) return this;

    checkItemCount("labels", names.length, this.#store.limits);
    for (const name of names) checkLabel("label", name, this.#store.limits);
    const labels = new Set(names.map((name) => this.#graph.labels.find(name)));
    labels.delete(UNKNOWN_LABEL);
    this.#few = labels.size > MAX_LOOK_UPS ? undefined : [...labels];
    this.#many = labels;
    return this;
  }

  /** Fills the front of `ports`, and returns how many there are. */
  findPorts(vertex: number): number {
    const { ports, vertices } = this.#graph;
    const few = this.#few;
    let count = 0;
    if (few !== undefined) {
      for (let index = 0; index < few.length; index++) {
        const port = vertices.findPort(vertex, few[index]);
        if (port !== NONE) this.ports[count++] = port;
      }
      return count;
    }
    for (let port = vertex; port !== NONE; port = ports.nextPort(port)) {
      if (this.#many?.has(ports.labelOf(port)) ?? true) this.ports[count++] = port;
    }
    return count;
  }
}
