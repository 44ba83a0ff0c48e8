import type { EdgeColumns } from "../store/requests.js";
import {
  eachItem,
  optionalNumber,
  optionalText,
  optionalTimeMs,
  optionsOf,
  text,
} from "./arguments.js";
import type { EdgeInput, WriteEdgeOptions } from "./types.js";
import { expiresAtMsOf, lifetimeOf, ttlMsOf } from "./write-requests.js";

/** Turns edges into columns. `given` has the defaults for what an edge leaves out. */
export function edgeColumns(edges: Iterable<EdgeInput>, given?: WriteEdgeOptions): EdgeColumns {
  const shared = optionsOf(given);
  const keys = new Dictionary();
  const labelNames = new Dictionary();
  const tails: number[] = [];
  const heads: number[] = [];
  const [weights, labels, ttlMs, expiresAtMs, eventTimeMs] = [1, 0, NaN, NaN, NaN].map(
    (fallback) => new Column(fallback),
  );
  eachItem("edges", edges, (edge) => {
    const lifetime = lifetimeOf(edge, shared);
    tails.push(keys.positionOf(text("tail", edge.tail)));
    heads.push(keys.positionOf(text("head", edge.head)));
    weights.push(optionalNumber("weight", edge.weight === undefined ? shared.weight : edge.weight));
    labels.push(labelNames.positionOf(optionalText("label", edge.label ?? shared.label)));
    ttlMs.push(ttlMsOf(lifetime));
    expiresAtMs.push(expiresAtMsOf(lifetime));
    eventTimeMs.push(optionalTimeMs("eventTime", edge.eventTime ?? shared.eventTime));
  });
  return {
    keys: keys.entries,
    tails,
    heads,
    weights: weights.rows,
    labels: labels.rows,
    labelNames: labelNames.entries,
    ttlMs: ttlMs.rows,
    expiresAtMs: expiresAtMs.rows,
    eventTimeMs: eventTimeMs.rows,
  };
}

class Dictionary {
  readonly entries: string[] = [];
  readonly #positions = new Map<string, number>();
  #lastPosition = 0;

  positionOf(entry: string): number {
    if (this.entries.length > 0 && entry === this.entries[this.#lastPosition]) {
      return this.#lastPosition;
    }
    let position = this.#positions.get(entry);
    if (position === undefined) {
      position = this.entries.push(entry) - 1;
      this.#positions.set(entry, position);
    }
    return (this.#lastPosition = position);
  }
}

/** Holds a single row for as long as all its rows are the same. */
class Column {
  readonly rows: number[] = [];
  readonly #fallback: number;
  #count = 0;

  constructor(fallback: number) {
    this.#fallback = fallback;
  }

  push(value: number = this.#fallback): void {
    const { rows } = this;
    if (rows.length !== 1 || !Object.is(value, rows[0])) {
      while (rows.length < this.#count) rows.push(rows[0]);
      rows.push(value);
    }
    this.#count++;
  }
}
