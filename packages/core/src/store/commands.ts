// A write is a command: checked, plain data with absolute deadlines (`Infinity` for never).
// Applying one cannot fail, and reads no clock, so every store that applies the same entries in
// the same order reaches the same state.
import type { DocumentCommand } from "../documents/state/commands.js";
import type { KeyList } from "./packed-keys.js";
import type { EdgeKey } from "./requests.js";
import type { StoredValue } from "./stored-value.js";

export interface PutVertices {
  kind: "putVertices";
  keys: string[];
  /** `undefined` for an implied vertex. */
  values: (StoredValue | undefined)[];
  deadlines: number[];
  ifAbsent: boolean;
}

export interface RenewVertex {
  kind: "renewVertex";
  key: string;
  deadline: number;
}

export interface DeleteVertices {
  kind: "deleteVertices";
  keys: string[];
}

export interface WriteEdge extends EdgeKey {
  kind: "addEdge" | "putEdge";
  weight: number;
  deadline: number;
  /** NaN for the time of the entry. */
  eventTimeMs: number;
}

/** `weights`, `labels`, `deadlines` and `eventTimesMs` have a row for each edge, or one for all. */
export interface WriteEdges {
  kind: "addEdges" | "putEdges";
  keys: KeyList;
  tails: number[];
  heads: number[];
  weights: number[];
  labels: number[];
  labelNames: string[];
  deadlines: number[];
  eventTimesMs: number[];
}

/** A column with a single row gives that row for every edge. */
export function cell(column: number[], row: number): number {
  return column[column.length === 1 ? 0 : row];
}

export interface RenewEdge extends EdgeKey {
  kind: "renewEdge";
  deadline: number;
}

export interface DeleteEdge extends EdgeKey {
  kind: "deleteEdge";
}

export interface SetHalfLife {
  kind: "setHalfLife";
  label: string;
  halfLifeMs: number;
}

export type Command =
  | PutVertices
  | RenewVertex
  | DeleteVertices
  | WriteEdge
  | WriteEdges
  | RenewEdge
  | DeleteEdge
  | SetHalfLife
  | DocumentCommand;

/**
 * What a command did: the new weight for `addEdge` and `putEdge`, else how many items it changed.
 * NaN if it did nothing because a document had come in its way: see `refusalOf`.
 */
export type Outcome = number;

/** The unit of the journal. An entry with no commands only moves time on, which lets things be freed. */
export interface Entry {
  timeMs: number;
  commands: Command[];
  idempotency?: Idempotency;
}

/** Makes an entry count once, however often it is sent. See receipts.ts. */
export interface Idempotency {
  /** Not empty. */
  key: string;
  /** A 32-bit hash of what the entry does, which shows up a key used for two different writes. */
  fingerprint: number;
  /** Only on a retry: a time that the store had reached before the first attempt was sent. */
  firstSentAfterMs: number | undefined;
}

/** Hears of each command after it and before the next. It may read the store, and must not throw. */
export type OnApplied = (index: number, outcome: Outcome, isReplay: boolean) => void;
