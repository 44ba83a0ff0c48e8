// What the journal holds of documents. Triggers, constraints and ids have been worked out already,
// so applying a command runs no expression that could change its result.
import type { HalfLife } from "../../api/types.js";
import type { Ref, RuleLists } from "../types.js";
import type { Content, RecordKind } from "./records.js";

/** The outcomes of these commands. A stale one has changed nothing, and is planned again. */
export const APPLIED = 1;
export const STALE = 0;

export const ABSENT = 0;
export const ANY_VERSION = -1;

export interface Assumption extends Ref {
  kind: RecordKind;
  /** A record's version, ABSENT, or ANY_VERSION if it only has to exist. */
  version: number;
}

export interface ConnectionWrite extends Content {
  directed: boolean;
  from: Ref;
  to: Ref;
  weight: number;
}

export interface Origin {
  user: Ref;
  method: string;
}

export interface WriteRecords extends Origin {
  kind: "writeRecords";
  rulesVersion: number;
  assumptions: Assumption[];
  docs: Content[];
  connections: ConnectionWrite[];
  deletedDocs: Ref[];
  deletedConnections: Ref[];
}

export type LabelHalfLife = HalfLife;

export interface SetRules {
  kind: "setRules";
  rulesVersion: number;
  rules: RuleLists;
  /** All the half-lives as they were seen, in order of label. */
  assumedLabels: HalfLife[];
  labels: HalfLife[];
}

/** It carries the bounds on stored messages, so that all replicas keep the same ones. */
export interface Broadcast extends Origin {
  kind: "broadcast";
  channel: string;
  text: string;
  deadline: number;
  maxStoredBytes: number;
}

export type DocumentCommand = WriteRecords | SetRules | Broadcast;
