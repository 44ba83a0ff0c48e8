// Documents and connections as they are kept. A record never changes: a write makes a new one, so
// a scan or a snapshot that holds the old one needs no lock.
import type { Ref } from "../types.js";
import { compareText } from "./refs.js";

export type RecordKind = "document" | "connection";

export interface Content extends Ref {
  /** The attributes, as JSON. A document shares this string with its vertex. */
  readonly text: string;
  /** `Infinity` for never, and 0 for a document that was deleted and is not yet freed. */
  readonly deadline: number;
}

interface Stored extends Content {
  /** `orderOf` its gid, which settles most comparisons without fetching the string. */
  readonly gidOrder: number;
  /** The number of the command that wrote it. */
  readonly version: number;
}

export interface DocRecord extends Stored {
  readonly node: DocNode;
}

/** One document through all its versions. One that is deleted and made again has a new node. */
export interface DocNode {
  /** It differs between replicas, so it may group things but never decide their order. */
  readonly id: number;
  record: DocRecord;
}

export interface ConnectionRecord extends Stored {
  readonly directed: boolean;
  readonly from: DocNode;
  readonly to: DocNode;
  readonly weight: number;
  /** If its gtype is a label with a half-life, its weight fades from this time. */
  readonly writtenAtMs: number;
}

export type AnyRecord = DocRecord | ConnectionRecord;

export function isConnection(record: AnyRecord): record is ConnectionRecord {
  return "from" in record;
}

/** Every read and every write goes by this, so none depends on how far the sweep has come. */
export function isLive(record: AnyRecord, timeMs: number): boolean {
  if (record.deadline <= timeMs) return false;
  if (!isConnection(record)) return true;
  return record.from.record.deadline > timeMs && record.to.record.deadline > timeMs;
}

/** As `compareRefs`, which meets objects of too many shapes for V8 to keep it fast. */
export function compareRecords(a: AnyRecord, b: AnyRecord): number {
  return (
    (a.gtype === b.gtype ? 0 : compareText(a.gtype, b.gtype)) ||
    a.gidOrder - b.gidOrder ||
    compareText(a.gid, b.gid)
  );
}
