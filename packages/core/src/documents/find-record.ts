import { LanternError } from "../lantern-error.js";
import type { Store } from "../store/store.js";
import type { RecordTable } from "./state/record-table.js";
import type { AnyRecord, RecordKind } from "./state/records.js";
import { quoteRef } from "./state/refs.js";
import type { Ref } from "./types.js";

/** `undefined` until the store's first document command. A restore replaces it, so do not keep it. */
export function tableOf({ graph }: Store, kind: RecordKind): RecordTable<AnyRecord> | undefined {
  const table = kind === "document" ? graph.documents?.docs : graph.documents?.connections;
  return table as RecordTable<AnyRecord> | undefined;
}

export function findRecord(store: Store, kind: RecordKind, ref: Ref): AnyRecord | undefined {
  return tableOf(store, kind)?.findLive(ref, store.now());
}

export function findOrFail(store: Store, kind: RecordKind, ref: Ref): AnyRecord {
  const record = findRecord(store, kind, ref);
  if (record === undefined) throw notFound(kind, ref);
  return record;
}

export function notFound(kind: RecordKind, ref: Ref): LanternError {
  return new LanternError("NOT_FOUND", `there is no ${kind} ${quoteRef(ref)}`);
}
