import { invalid } from "../api/arguments.js";
import type * as pb from "../gen/lantern/v1/index.js";
import type { StoredValue } from "../store/stored-value.js";
import type { Plain } from "./codec.js";

const NANOSECONDS_PER_SECOND = 1_000_000_000n;

export interface TimestampMessage {
  seconds: bigint;
  nanos: number;
}

export function toTimestampMessage(epochNanoseconds: bigint): TimestampMessage {
  const nanos =
    ((epochNanoseconds % NANOSECONDS_PER_SECOND) + NANOSECONDS_PER_SECOND) % NANOSECONDS_PER_SECOND;
  return { seconds: (epochNanoseconds - nanos) / NANOSECONDS_PER_SECOND, nanos: Number(nanos) };
}

/** Gives nanoseconds since the Unix epoch. */
export function fromTimestampMessage({ seconds, nanos }: TimestampMessage): bigint {
  if (nanos < 0 || nanos > 999_999_999) {
    throw invalid(`a timestamp's nanos must be from 0 to 999999999, not ${nanos}`);
  }
  return seconds * NANOSECONDS_PER_SECOND + BigInt(nanos);
}

/** Null is sent as no message at all. */
export function toValueMessage(value: StoredValue): Plain<pb.Value> | undefined {
  if (value === null) return undefined;
  if (typeof value === "string") return { kind: { case: "string", value } };
  if (typeof value === "number") return { kind: { case: "float64", value } };
  if (typeof value === "boolean") return { kind: { case: "bool", value } };
  if (value instanceof Uint8Array) return { kind: { case: "bytes", value } };
  if (value.type === "timestamp") {
    return { kind: { case: "timestamp", value: toTimestampMessage(value.value) } };
  }
  return { kind: { case: value.type, value: value.value } } as Plain<pb.Value>;
}

/** The result holds the message's own bytes. JSON text is not checked here, but by the store. */
export function fromValueMessage(message: Plain<pb.Value> | undefined): StoredValue {
  if (message === undefined) return null;
  const { kind } = message;
  switch (kind.case) {
    case undefined:
      return null;
    case "bool":
    case "string":
    case "bytes":
    case "float64":
      return kind.value;
    case "timestamp":
      return { type: "timestamp", value: fromTimestampMessage(kind.value) };
    default:
      return { type: kind.case, value: kind.value } as StoredValue;
  }
}
