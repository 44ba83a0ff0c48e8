// The shapes that the embedded store and the client take and give.
export type * from "./query-types.js";
export type * from "./watch-types.js";

export type Json = null | boolean | number | string | Json[] | { [name: string]: Json };

/** What a vertex can hold. An object or array must be plain JSON. */
export type Value = Json | bigint | Uint8Array | Date;

/** A value to write. Looser than `Value`, so that objects typed by an interface fit. */
export type ValueInput = Value | object;

/** How a value is stored, and how clients in other languages see it. */
export type ValueType =
  | "null"
  | "boolean"
  | "string"
  | "bytes"
  | "timestamp"
  | "float64"
  | "float32"
  | "int32"
  | "int64"
  | "uint32"
  | "uint64"
  | "json";

/** A span of time with its units, such as `"250ms"`, `"90s"`, `"1h30m"` or `"7d"`, or `"never"`. */
export type Duration = string;

/** How long a write lives. Give at most one; with none, the store's default TTL applies. */
export interface Lifetime {
  ttl?: Duration;
  /** `Infinity` means never. */
  ttlMs?: number;
  /** A date, or milliseconds since the Unix epoch. `null` means never, as it does in answers. */
  expiresAt?: Date | number | null;
}

export interface Vertex {
  key: string;
  value: Value;
  type: ValueType;
  /** `null` if it never expires. */
  expiresAt: Date | null;
  /** Made by an edge write and not yet put, so edge writes still extend its life. */
  implied: boolean;
}

export interface Edge {
  tail: string;
  head: string;
  /** Empty for an edge without a label. */
  label: string;
  /** The sum of the live contributions. */
  weight: number;
  /** When the last contribution expires; `null` if it never does. */
  expiresAt: Date | null;
}

export interface PutVertexOptions extends Lifetime {
  /** Default: `float64` for a number, and `int64` for a bigint, or `uint64` if it needs that. */
  type?: ValueType;
}

/** One row of `putVertices`. A `Vertex` that was read fits, and is restored exactly. */
export interface VertexInput extends PutVertexOptions {
  key: string;
  /** Default: `null`. */
  value?: ValueInput;
  implied?: boolean;
}

export interface LabelOption {
  /** Default: no label. */
  label?: string;
}

export interface RenewEdgeOptions extends LabelOption, Lifetime {}

export interface WriteEdgeOptions extends LabelOption, Lifetime {
  /** Any finite number. Default: 1. */
  weight?: number;
  /** When the event happened, if before now. A half-life counts from it; a TTL does not. */
  eventTime?: Date | number;
}

/** One row of `addEdges` or `putEdges`. An `Edge` that was read fits. */
export interface EdgeInput extends WriteEdgeOptions {
  tail: string;
  head: string;
}

export type Direction = "out" | "in" | "both";

export interface PageOptions {
  /** The most items in the page. Default: 1,000. */
  limit?: number;
  /** The `cursor` of the page before. */
  cursor?: string;
}

export interface LabelsOption {
  /** Default: every label. `""` names the edges without one. */
  labels?: readonly string[];
}

export interface ScanVerticesOptions extends PageOptions {
  prefix?: string;
}

export interface ListEdgesOptions extends PageOptions, LabelsOption {
  /** Default: `"out"`. */
  direction?: Direction;
}

export interface ScanEdgesOptions extends PageOptions, LabelsOption {
  /** Only edges whose tail starts with this. */
  prefix?: string;
  /** Gives a row for each contribution, with its own weight and deadline, in place of their sum. */
  contributions?: boolean;
}

export interface VertexPage {
  vertices: Vertex[];
  /** `undefined` after the last page. A page before the last may be short, or even empty. */
  cursor: string | undefined;
}

export interface EdgePage {
  edges: Edge[];
  /** `undefined` after the last page. A page before the last may be short, or even empty. */
  cursor: string | undefined;
}

export interface Degree {
  in: number;
  out: number;
}

export interface HalfLife {
  label: string;
  halfLifeMs: number;
}

/**
 * - `spt_cost`: shortest paths, with cost = score. A negative score is a FAILED_PRECONDITION.
 * - `spt_relevance`: shortest paths, with cost = 1 / score. Scores of 0 or less cannot be crossed.
 * - `mst_cost`, `mst_relevance`: the spanning arborescence with the least, or greatest, total.
 */
export type Tree = "spt_cost" | "spt_relevance" | "mst_cost" | "mst_relevance";

export interface IlluminateOptions {
  /** How far to walk. Default: 1. */
  step?: number;
  /** How many edges to keep at each vertex; ties go to the smaller key. Default: 10. */
  k?: number;
  /**
   * Scores an edge as `weight / log2(1 + in-degree of its head)`, which favours the specific over
   * the popular. An edge followed backwards uses the out-degree of its tail.
   */
  tfidf?: boolean;
  /** Reduces the neighbourhood to a tree rooted at the seeds. */
  tree?: Tree;
  /** Default: only the edges without a label, which `""` names. */
  labels?: readonly string[] | "all";
  /** Default: `"out"`. Edges are reported as stored, whichever way they were followed. */
  direction?: Direction;
  /** Follows only edges that lead to a key with this prefix. */
  prefix?: string;
  /** Follows only edges that weigh at least this. */
  minWeight?: number;
  /**
   * Follows only edges to vertices that pass this CEL, such as `this.value.stock > 0`.
   * An embedded store needs `openDocuments` first.
   */
  where?: string;
  /** Keeps the `k` lowest scores in place of the highest. */
  lightest?: boolean;
}

/** The counts include what has expired but is not yet swept. */
export interface Stats {
  vertices: number;
  edges: number;
  contributions: number;
  /** Labels that are in use or have a half-life. */
  labels: number;
  /** What the graph occupies now. Keys and values are estimated. */
  usedBytes: number;
  /** How long the oldest expired thing has waited for the sweep. */
  sweepLagMs: number;
}
