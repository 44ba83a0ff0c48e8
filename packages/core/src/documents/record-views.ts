// A stored record as callers and expressions see it.
import { type AnyRecord, isConnection } from "./state/records.js";
import { refOf } from "./state/refs.js";
import type { Attributes, Connection, Doc } from "./types.js";

/** Also what `this` is in an expression, so it has no expiry, and only Graphik's fields. */
export function subjectOf(record: AnyRecord): Doc | Connection {
  const ref = refOf(record);
  const attributes = JSON.parse(record.text) as Attributes;
  if (!isConnection(record)) return { ref, attributes };
  const { directed, from, to } = record;
  return { ref, attributes, directed, from: refOf(from.record), to: refOf(to.record) };
}

export function withExpiry<Item extends Doc>(item: Item, deadline: number): Item {
  return deadline === Infinity ? item : { ...item, expiresAtMs: deadline };
}

export function itemOf(record: AnyRecord): Doc | Connection {
  return withExpiry(subjectOf(record), record.deadline);
}
