// What the store is asked and what it answers, as plain data. Apart from values and enums, these
// have the shapes of the native protocol's messages, whose comments give their meaning.
import type { Direction, Tree } from "../api/types.js";
import type { PackedKeys } from "./packed-keys.js";
import type { StoredValue } from "./stored-value.js";

export interface Expiry {
  ttlMs?: number;
  expiresAtMs?: number;
}

export interface VertexWrite extends Expiry {
  key: string;
  value: StoredValue;
  implied?: boolean;
}

export interface RenewVertexRequest extends Expiry {
  key: string;
}

export interface EdgeKey {
  tail: string;
  head: string;
  label: string;
}

export interface RenewEdgeRequest extends EdgeKey, Expiry {}

export interface EdgeWrite extends EdgeKey, Expiry {
  weight?: number;
  eventTimeMs?: number;
}

/** After `heads`, a column has a row for each edge, one row for all of them, or none. */
export interface EdgeColumns {
  keys: string[];
  /** The same keys, if reading `keys` would have to make them. */
  packedKeys?: PackedKeys;
  tails: number[];
  heads: number[];
  weights: number[];
  labels: number[];
  labelNames: string[];
  ttlMs: number[];
  expiresAtMs: number[];
  eventTimeMs: number[];
}

export interface PageRequest {
  limit?: number;
  cursor: string;
}

export interface ScanVerticesRequest extends PageRequest {
  prefix: string;
}

export interface DegreeRequest {
  key: string;
  labels: string[];
}

export interface ListEdgesRequest extends DegreeRequest, PageRequest {
  direction: Direction;
}

export interface ScanEdgesRequest extends PageRequest {
  prefix: string;
  labels: string[];
  contributions: boolean;
}

export interface IlluminateRequest {
  seeds: string[];
  step?: number;
  k?: number;
  tfidf: boolean;
  tree: Tree | undefined;
  labels: string[];
  allLabels: boolean;
  direction: Direction;
  prefix: string;
  minWeight?: number;
  lightest: boolean;
  where?: string;
}

export interface VertexRecord {
  key: string;
  value: StoredValue;
  /** Absent if it never expires. */
  expiresAtMs?: number;
  implied: boolean;
}

export interface EdgeRecord extends EdgeKey {
  weight: number;
  /** Absent if it never expires. */
  expiresAtMs?: number;
}

/** The cursor is empty after the last page. */
export interface VertexRecordPage {
  vertices: VertexRecord[];
  cursor: string;
}

/** The cursor is empty after the last page. */
export interface EdgeRecordPage {
  edges: EdgeRecord[];
  cursor: string;
}
