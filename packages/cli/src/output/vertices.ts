import { type Value, type ValueType, type Vertex, nanosecondsOf } from "@lantern/core/internal/api";
import { toJson } from "./json.js";
import type { Cell, Table } from "./result.js";

interface Typed {
  value: Value;
  type: ValueType;
}

const TAGS: Record<ValueType, string> = {
  null: "Nil",
  boolean: "Bool",
  string: "String_",
  bytes: "Bytes",
  timestamp: "Timestamp",
  float64: "Float64",
  float32: "Float32",
  int32: "Int32",
  int64: "Int64",
  uint32: "Uint32",
  uint64: "Uint64",
  json: "Json",
};

/** A value as Lantern v0.4's shell shows it, such as `{"String_":"A"}`. */
export function taggedValue(typed: Typed): object {
  const value = plainValue(typed);
  return { [TAGS[typed.type]]: value instanceof Date ? secondsAndNanos(value) : (value ?? true) };
}

/** A float32 has the fewest digits that name it: 0.1, not 0.10000000149011612. */
export function plainValue({ value, type }: Typed): Value {
  if (type !== "float32" || !value) return value;
  for (let digits = 1; digits <= 9; digits++) {
    const short = Number((value as number).toPrecision(digits));
    if (Math.fround(short) === value) return short;
  }
  return value;
}

export function vertexJson<V extends Typed>(vertex: V): V {
  return { ...vertex, value: plainValue(vertex) };
}

export function vertexTable(vertices: readonly Vertex[]): Table {
  return {
    columns: ["key", "type", "value", "expires"],
    rows: vertices.map((vertex) => {
      return [vertex.key, vertex.type, valueCell(vertex), vertex.expiresAt ?? "never"];
    }),
  };
}

function valueCell(typed: Typed): Cell {
  const value = plainValue(typed);
  if (value instanceof Uint8Array) return Buffer.from(value).toString("base64");
  if (typeof value !== "object" || value instanceof Date) return value;
  return value === null ? undefined : { shown: toJson(value) };
}

function secondsAndNanos(time: Date): object {
  const seconds = BigInt(Math.floor(time.getTime() / 1000));
  const nanos = nanosecondsOf(time) - seconds * 1_000_000_000n;
  return { seconds: seconds || undefined, nanos: nanos || undefined };
}
