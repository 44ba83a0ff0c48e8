import { keepReads } from "../store/keep-reads.js";
import type { EdgeColumns } from "../store/requests.js";
import { eachItem, optionalNumber, optionalTimeMs, optionsOf } from "./arguments.js";
import { Dictionary } from "./dictionary.js";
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

const EDGES_AHEAD = 64;
const EDGE_DEFAULTS = ["weight", "label", "eventTime", "ttl", "ttlMs", "expiresAt"] as const;

/** Turns edges into columns. `given` has the defaults for what an edge leaves out. */
export function edgeColumns(edges: Iterable<EdgeInput>, given?: WriteEdgeOptions): EdgeColumns {
  const shared = optionsOf(given);
  if (edges instanceof PreparedEdges && EDGE_DEFAULTS.every((name) => shared[name] === undefined)) {
    return edges.columns;
  }
  const listed = Array.isArray(edges) ? (edges as EdgeInput[]) : [];
  const keys = new Dictionary(listed.length);
  const labelNames = new Dictionary(0);
  const tails: number[] = [];
  const heads: number[] = [];
  const [weights, labels, ttlMs, expiresAtMs, eventTimeMs] = [1, 0, NaN, NaN, NaN].map(
    (fallback) => new Column(fallback),
  );
  eachItem("edges", edges, (edge) => {
    if (tails.length % EDGES_AHEAD === 0) readKeysAhead(listed, tails.length);
    const lifetime = lifetimeOf(edge, shared);
    tails.push(keys.positionOf("tail", edge.tail));
    heads.push(keys.positionOf("head", edge.head));
    weights.push(optionalNumber("weight", edge.weight === undefined ? shared.weight : edge.weight));
    const label = edge.label ?? shared.label;
    labels.push(labelNames.positionOf("label", label === undefined ? "" : label));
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

/** Keys that a program has held for a while are scattered. Reading many at once overlaps the waits. */
function readKeysAhead(edges: readonly (EdgeInput | undefined)[], start: number): void {
  let bits = 0;
  for (let at = start; at < start + EDGES_AHEAD && at < edges.length; at++) {
    bits ^= (edges[at]?.tail?.length ?? 0) ^ (edges[at]?.head?.length ?? 0);
  }
  keepReads(bits);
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
