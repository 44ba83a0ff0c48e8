import { hashText } from "../store/hash.js";
import { IdTable } from "../store/id-table.js";
import type { EdgeColumns } from "../store/requests.js";
import { NONE } from "../store/rows.js";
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

/** Edges whose columns are made ahead of their call, while the call before is still on its way. */
export class PreparedEdges implements Iterable<EdgeInput> {
  readonly columns: EdgeColumns;
  readonly #edges: readonly EdgeInput[];

  constructor(edges: readonly EdgeInput[]) {
    this.#edges = edges;
    this.columns = edgeColumns(edges);
  }

  [Symbol.iterator](): Iterator<EdgeInput> {
    return this.#edges.values();
  }
}

const EDGE_DEFAULTS = ["weight", "label", "eventTime", "ttl", "ttlMs", "expiresAt"] as const;

/** Turns edges into columns. `given` has the defaults for what an edge leaves out. */
export function edgeColumns(edges: Iterable<EdgeInput>, given?: WriteEdgeOptions): EdgeColumns {
  const shared = optionsOf(given);
  if (edges instanceof PreparedEdges && EDGE_DEFAULTS.every((name) => shared[name] === undefined)) {
    return edges.columns;
  }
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

/** For text that has never been hashed, as a file's keys have not, a `Map` takes twice as long. */
class Dictionary {
  readonly entries: string[] = [];
  /** Holds each position plus one, as NONE is 0. */
  readonly #rows = new IdTable();
  #lastPosition = 0;

  positionOf(entry: string): number {
    const { entries } = this;
    if (entries.length > 0 && entry === entries[this.#lastPosition]) return this.#lastPosition;
    const hash = hashText(entry);
    let row = this.#rows.first(hash);
    while (row !== NONE && entries[row - 1] !== entry) row = this.#rows.next(hash);
    if (row === NONE) this.#rows.insert(hash, (row = entries.push(entry)));
    return (this.#lastPosition = row - 1);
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
