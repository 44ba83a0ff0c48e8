// Between the store's records and the messages of Lantern v0.4.
import { inItem, type StoredValue } from "@lantern/core/internal/api";
import type { EdgeColumns, VertexRecord, VertexWrite } from "@lantern/core/internal/engine";
import {
  fromTimestampMessage,
  fromValueMessage,
  type Plain,
  type TimestampMessage,
  toValueMessage,
} from "@lantern/core/internal/wire";
import type { pb } from "@lantern/core/internal/wire-v04";

export const STATUS_OK: pb.GetVertexResponse["status"] = 1;

const MAX_FLOAT32 = 3.4028234663852886e38;
const NANOSECONDS_PER_MS = 1_000_000;
const NIL = { case: "nil", value: true } as const;

/** Infinity would break a client's JSON encoder, and could not be written back. */
export function toFloat32Range(weight: number): number {
  return weight > MAX_FLOAT32 ? MAX_FLOAT32 : weight < -MAX_FLOAT32 ? -MAX_FLOAT32 : weight;
}

/** What never expires has no expiration. */
export function toExpiration(expiresAtMs: number | undefined): TimestampMessage | undefined {
  if (expiresAtMs === undefined) return undefined;
  const seconds = Math.floor(expiresAtMs / 1000);
  return { seconds: BigInt(seconds), nanos: (expiresAtMs - 1000 * seconds) * NANOSECONDS_PER_MS };
}

/** Rounded up to a whole millisecond. No expiration leaves it to the default TTL. */
function fromExpiration(expiration: TimestampMessage | undefined): number | undefined {
  if (expiration === undefined) return undefined;
  const perMs = BigInt(NANOSECONDS_PER_MS);
  return Number((fromTimestampMessage(expiration) + perMs - 1n) / perMs);
}

export function toVertexMessage({ key, value, expiresAtMs }: VertexRecord): Plain<pb.Vertex> {
  return { key, expiration: toExpiration(expiresAtMs), value: toVertexValue(value) };
}

/** The two protocols name their kinds of value alike, but for nil and JSON. */
export function toVertexValue(value: StoredValue): Plain<pb.Vertex>["value"] {
  const kind = toValueMessage(value)?.kind ?? NIL;
  return kind.case === "json" ? { case: "string", value: kind.value } : kind;
}

export function fromVertexMessages(vertices: pb.Vertex[]): VertexWrite[] {
  return mapItems(vertices, ({ key, expiration, value }) => ({
    key,
    value: value.case === "nil" ? null : fromValueMessage({ kind: value }),
    expiresAtMs: fromExpiration(expiration),
  }));
}

export function fromEdgeMessages(edges: pb.Edge[]): EdgeColumns {
  const keys: string[] = [];
  for (const { tail, head } of edges) keys.push(tail, head);
  return {
    keys,
    tails: edges.map((_, row) => 2 * row),
    heads: edges.map((_, row) => 2 * row + 1),
    // JSON gives a float as a double, which must be stored as it would be from the binary form.
    weights: edges.map(({ weight }) => Math.fround(weight)),
    labels: [],
    labelNames: [],
    ttlMs: [],
    expiresAtMs: mapItems(edges, ({ expiration }) => fromExpiration(expiration) ?? NaN),
    eventTimeMs: [],
  };
}

function mapItems<From, To>(items: From[], convert: (item: From) => To): To[] {
  return items.map((item, index) => {
    try {
      return convert(item);
    } catch (error) {
      throw inItem(index, error);
    }
  });
}
