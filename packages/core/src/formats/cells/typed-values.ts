// A vertex's value in a file: plain JSON where that is exact, and otherwise text beside a type name.
import { invalid, mustBe } from "../../api/arguments.js";
import { dateOf } from "../../api/precise-date.js";
import type { Json, ValueInput, ValueType } from "../../api/types.js";
import { fromStoredValue, toStoredValue } from "../../api/values.js";
import { toBase64 } from "../../encodings.js";
import { quote } from "../../quote.js";
import { typeOfStored } from "../../store/stored-value.js";

export interface FileValue {
  value: Json;
  valueType: ValueType;
  /** Whether JSON alone brings the value back with its type. */
  isPlain: boolean;
}

export function toFileValue(input: ValueInput, type?: ValueType): FileValue {
  const stored = toStoredValue(input, type);
  const [value, valueType] = [fromStoredValue(stored), typeOfStored(stored)];
  const asText = (text: string): FileValue => ({ value: text, valueType, isPlain: false });
  if (typeof value === "bigint") return asText(String(value));
  if (value instanceof Date) return asText(value.toISOString());
  if (value instanceof Uint8Array) return asText(toBase64(value));
  if (typeof value !== "number") return { value, valueType, isPlain: true };
  if (!Number.isFinite(value) || Object.is(value, -0)) return asText(numberText(value));
  return { value, valueType, isPlain: valueType === "float64" };
}

/** For formats whose cells are all text. */
export function valueText(value: unknown): string {
  return typeof value === "string" ? value : JSON.stringify(value);
}

function numberText(number: number): string {
  return Object.is(number, -0) ? "-0" : String(number);
}

const NUMBER = /^(?:[+-]?(?:(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?|Infinity)|NaN)$/;
const TIMESTAMP =
  /^((?:\d{4}|[+-]\d{6})-\d\d-\d\dT\d\d:\d\d:\d\d)(?:\.(\d{1,9}))?(Z|[+-]\d\d:\d\d)$/;

const number = (text: string): number | undefined => (NUMBER.test(text) ? Number(text) : undefined);
const integer = (text: string): bigint | undefined =>
  /^-?\d{1,20}$/.test(text) ? BigInt(text) : undefined;

const PARSERS: Record<ValueType, (text: string) => ValueInput | undefined> = {
  null: (text) => (text === "" || text === "null" ? null : undefined),
  boolean: parseBoolean,
  string: (text) => text,
  bytes: (text) => Uint8Array.from(atob(text), (character) => character.charCodeAt(0)),
  timestamp: (text) => {
    const [, seconds, fraction = "", zone] = TIMESTAMP.exec(text) ?? [];
    return dateOf(
      BigInt(Date.parse(seconds + zone)) * 1_000_000n + BigInt(fraction.padEnd(9, "0")),
    );
  },
  float64: number,
  float32: number,
  int32: integer,
  int64: integer,
  uint32: integer,
  uint64: integer,
  json: (text) => JSON.parse(text) as Json,
};

export function isValueType(name: unknown): name is ValueType {
  return typeof name === "string" && Object.hasOwn(PARSERS, name);
}

export function fromFileValue(cell: unknown, type: unknown): ValueInput {
  if (!isValueType(type))
    throw mustBe("the type", `one of ${Object.keys(PARSERS).join(", ")}`, type);
  let value = cell as ValueInput | undefined;
  try {
    if (typeof cell === "string" || cell === undefined) value = PARSERS[type](cell ?? "");
  } catch {
    value = undefined;
  }
  if (value === undefined) throw invalid(`${quote(cell ?? "")} is not a value of type ${type}`);
  return fromStoredValue(toStoredValue(value, type));
}

export function parseBoolean(cell: unknown): boolean | undefined {
  if (typeof cell === "boolean") return cell;
  const text = typeof cell === "string" || typeof cell === "number" ? String(cell).trim() : "";
  return /^(true|1)$/i.test(text) ? true : /^(false|0)$/i.test(text) ? false : undefined;
}
