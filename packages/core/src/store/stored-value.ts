import type { ValueType } from "../api/types.js";

/**
 * A value as the store keeps it. The commonest types stand for themselves, a number being a
 * float64, so that they cost no wrapper. A stored value is never changed in place.
 */
export type StoredValue = null | boolean | string | number | Uint8Array | TaggedValue;

export type TaggedValue =
  | { type: "float32" | "int32" | "uint32"; value: number }
  | { type: "int64" | "uint64"; value: bigint }
  /** Nanoseconds since the Unix epoch. */
  | { type: "timestamp"; value: bigint }
  /** The text of an object or array. */
  | { type: "json"; value: string };

export function isTagged(value: StoredValue): value is TaggedValue {
  return typeof value === "object" && value !== null && !(value instanceof Uint8Array);
}

export function typeOfStored(value: StoredValue): ValueType {
  if (value === null) return "null";
  if (typeof value === "string") return "string";
  if (typeof value === "number") return "float64";
  if (typeof value === "boolean") return "boolean";
  return value instanceof Uint8Array ? "bytes" : value.type;
}

/** Roughly the bytes that a value takes, counting a character as one. */
export function sizeOfStored(value: StoredValue): number {
  if (value === null) return 0;
  if (typeof value === "string" || value instanceof Uint8Array) return value.length;
  return isTagged(value) && value.type === "json" ? value.value.length : 8;
}
