// The fields that entries and snapshots are made of, beyond those that `Writer` has.
import type { StoredValue } from "@lantern/core/internal/api";
import type { KeyList } from "@lantern/core/internal/engine";
import { putVarint, type Reader, type Writer } from "@lantern/core/internal/wire";
import { newer } from "./format-errors.js";

const WHOLE_DOUBLE = 0;
const SAME = 1;
const MAX_DIFFERENCE = 2 ** 30;
const MAX_CODE_BYTES = 5;

/**
 * Any double, exactly. It takes a byte or a few if it is `base` or a whole step from it, as
 * deadlines and weights mostly are, and otherwise nine.
 */
export function writeNumber(writer: Writer, value: number, base: number): void {
  if (Object.is(value, base)) return writer.uint32(SAME);
  const step = (value - base) | 0;
  if (step !== 0 && Math.abs(step) < MAX_DIFFERENCE && Object.is(base + step, value)) {
    return writer.uint32(codeOf(step));
  }
  writer.uint32(WHOLE_DOUBLE);
  writer.double(value);
}

function codeOf(step: number): number {
  return ((step << 1) ^ (step >> 31)) + SAME;
}

export function readNumber(reader: Reader, base: number): number {
  const code = reader.uint32();
  if (code === SAME) return base;
  if (code === WHOLE_DOUBLE) return reader.double();
  return base + (((code - SAME) >>> 1) ^ -((code - SAME) & 1));
}

/** Each number is written against the one before it. */
export function writeNumbers(writer: Writer, values: readonly number[]): void {
  writer.uint32(values.length);
  for (let index = 0; index < values.length; index++) {
    writeNumber(writer, values[index], index === 0 ? 0 : values[index - 1]);
  }
}

/** The bytes of `writeNumbers`, for places in a list, which it would make V8 turn into doubles. */
export function writePositions(writer: Writer, positions: readonly number[]): void {
  writer.uint32(positions.length);
  writer.reserve(MAX_CODE_BYTES * positions.length);
  writer.length = putPositions(writer.buffer, writer.length, positions);
}

/** A function of its own, as V8 throws away a compiled loop on reaching new code after it. */
function putPositions(buffer: Uint8Array, end: number, positions: readonly number[]): number {
  for (let index = 0, previous = 0; index < positions.length; index++) {
    const position = positions[index] | 0;
    end = putVarint(buffer, end, codeOf(position - previous));
    previous = position;
  }
  return end;
}

export function readNumbers(reader: Reader): number[] {
  let previous = 0;
  return readList(reader, () => (previous = readNumber(reader, previous)));
}

export function writeStrings(writer: Writer, values: readonly string[]): void {
  writer.uint32(values.length);
  for (let index = 0; index < values.length; index++) writer.string(values[index]);
}

/** The bytes of `writeStrings`, which packed keys already are. */
export function writeKeys(writer: Writer, keys: KeyList): void {
  if (Array.isArray(keys)) return writeStrings(writer, keys);
  writer.uint32(keys.length);
  writer.raw(keys.bytes);
}

export function readStrings(reader: Reader): string[] {
  return readList(reader, () => reader.string());
}

/** A count, then the items. Each must take at least a byte, so that a false count ends soon. */
export function readList<T>(reader: Reader, readItem: () => T): T[] {
  const items: T[] = [];
  for (let left = reader.uint32(); left > 0; left--) items.push(readItem());
  return items;
}

// prettier-ignore
const VALUE_CODES = {
  implied: 0, null: 1, false: 2, true: 3, string: 4, float64: 5, bytes: 6,
  float32: 7, int32: 8, uint32: 9, int64: 10, uint64: 11, timestamp: 12, json: 13,
} as const;

/** A timestamp's nanoseconds need more than 64 bits, so it is split. */
const NANOSECONDS = 1_000_000_000n;

/** `undefined` stands for an implied vertex. */
export function writeValue(writer: Writer, stored: StoredValue | undefined): void {
  if (stored === undefined) return writer.uint32(VALUE_CODES.implied);
  if (stored === null || typeof stored === "boolean")
    return writer.uint32(VALUE_CODES[`${stored}`]);
  if (typeof stored === "string") {
    writer.uint32(VALUE_CODES.string);
    return writer.string(stored);
  }
  if (typeof stored === "number") {
    writer.uint32(VALUE_CODES.float64);
    return writeNumber(writer, stored, 0);
  }
  if (stored instanceof Uint8Array) {
    writer.uint32(VALUE_CODES.bytes);
    return writer.bytes(stored);
  }
  writer.uint32(VALUE_CODES[stored.type]);
  switch (stored.type) {
    case "float32":
    case "int32":
    case "uint32":
      return writeNumber(writer, stored.value, 0);
    case "int64":
    case "uint64":
      return writer.uint64(stored.value);
    case "timestamp":
      writer.int64(stored.value / NANOSECONDS);
      return writer.int64(stored.value % NANOSECONDS);
    case "json":
      return writer.string(stored.value);
  }
}

export function readValue(reader: Reader): StoredValue | undefined {
  const code = reader.uint32();
  switch (code) {
    case VALUE_CODES.implied:
      return undefined;
    case VALUE_CODES.null:
      return null;
    case VALUE_CODES.false:
    case VALUE_CODES.true:
      return code === VALUE_CODES.true;
    case VALUE_CODES.string:
      return reader.string();
    case VALUE_CODES.float64:
      return readNumber(reader, 0);
    case VALUE_CODES.bytes:
      return reader.bytes();
    case VALUE_CODES.float32:
      return { type: "float32", value: readNumber(reader, 0) };
    case VALUE_CODES.int32:
      return { type: "int32", value: readNumber(reader, 0) | 0 };
    case VALUE_CODES.uint32:
      return { type: "uint32", value: readNumber(reader, 0) >>> 0 };
    case VALUE_CODES.int64:
      return { type: "int64", value: reader.int64() };
    case VALUE_CODES.uint64:
      return { type: "uint64", value: reader.uint64() };
    case VALUE_CODES.timestamp:
      return { type: "timestamp", value: reader.int64() * NANOSECONDS + reader.int64() };
    case VALUE_CODES.json:
      return { type: "json", value: reader.string() };
    default:
      throw newer(`the value type ${code}`);
  }
}
