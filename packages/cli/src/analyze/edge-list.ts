import { LanternError } from "@lantern/core/internal/api";

/** The whole graph is held in this process, twice over while it is being handed to the worker. */
export const MAX_ANALYZED_ELEMENTS = 5_000_000;

/** A graph as columns, which cross to a worker quickly. Ends and labels are indexes. */
export interface EdgeColumns {
  keys: string[];
  labelNames: string[];
  tails: Uint32Array;
  heads: Uint32Array;
  labels: Uint32Array;
  weights: Float64Array;
  undirected: boolean;
}

/** Gathers a graph by the store's rule: what has the same tail, label and head is one edge. */
export class EdgeList {
  readonly #limit: number;
  readonly #keys = new Map<string, number>();
  readonly #labels = new Map<string, { index: number; rowsByEnds: Map<number, number> }>();
  readonly #rows = {
    tails: [] as number[],
    heads: [] as number[],
    labels: [] as number[],
    weights: [] as number[],
  };

  constructor(limit: number = MAX_ANALYZED_ELEMENTS) {
    this.#limit = limit;
  }

  addVertex(key: string): number {
    let index = this.#keys.get(key);
    if (index === undefined)
      this.#keys.set(key, (index = this.#checked(this.#keys.size, "vertices")));
    return index;
  }

  addEdge(edge: { tail: string; head: string; label?: string; weight?: number }): void {
    const { label: name = "", weight = 1 } = edge;
    const tail = this.addVertex(edge.tail);
    const head = this.addVertex(edge.head);
    let label = this.#labels.get(name);
    if (!label)
      this.#labels.set(name, (label = { index: this.#labels.size, rowsByEnds: new Map() }));

    const rows = this.#rows;
    const row = label.rowsByEnds.get(tail * this.#limit + head);
    if (row !== undefined) {
      rows.weights[row] += weight;
      return;
    }
    label.rowsByEnds.set(tail * this.#limit + head, this.#checked(rows.tails.length, "edges"));
    rows.tails.push(tail);
    rows.heads.push(head);
    rows.labels.push(label.index);
    rows.weights.push(weight);
  }

  /** The store keeps an undirected edge as two. With `undirected`, the heavier stands for both. */
  toColumns(undirected: boolean): EdgeColumns {
    const { tails, heads, labels, weights } = this.#rows;
    const byLabel = [...this.#labels.values()];
    const kept = [...tails.keys()].filter((row) => {
      if (!undirected) return true;
      const back =
        byLabel[labels[row]].rowsByEnds.get(heads[row] * this.#limit + tails[row]) ?? row;
      return weights[row] === weights[back] ? row <= back : weights[row] > weights[back];
    });
    return {
      keys: [...this.#keys.keys()],
      labelNames: [...this.#labels.keys()],
      tails: new Uint32Array(kept.map((row) => tails[row])),
      heads: new Uint32Array(kept.map((row) => heads[row])),
      labels: new Uint32Array(kept.map((row) => labels[row])),
      weights: new Float64Array(kept.map((row) => weights[row])),
      undirected,
    };
  }

  #checked(index: number, what: string): number {
    if (index < this.#limit) return index;
    const problem = `analyze takes at most ${this.#limit} ${what}: narrow the graph with --prefix or --label`;
    throw new LanternError("RESOURCE_EXHAUSTED", problem);
  }
}
