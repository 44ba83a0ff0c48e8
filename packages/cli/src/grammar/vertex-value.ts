import { type Json, type Value, type ValueType, quote } from "@lantern/core/internal/api";
import { UsageError } from "../usage-error.js";
import { TIME, parseTime } from "./time.js";
import { BOOLEAN, DECIMAL, expected } from "./word-types.js";
import type { Word } from "./words.js";

export const VALUE_TYPES = [
  "string",
  "json",
  "bytes",
  "boolean",
  "timestamp",
  "null",
  "int64",
  "int32",
  "uint64",
  "uint32",
  "float64",
  "float32",
] as const satisfies readonly ValueType[];

const INTEGER = /^[+-]?\d+$/;

/** Reads a word as `type`, or else by its look. A quoted word looks like a string. */
export function readValue(word: Word, type?: ValueType): { value: Value; type?: ValueType } {
  if (type === undefined) return { value: word.quoted ? word.text : byLook(word.text) };
  // JSON may be a bare number or string, which is stored as its own type.
  if (type === "json") return { value: parseJson(word.text) };
  return { value: asType(word, type), type };
}

function byLook(text: string): Value {
  if (INTEGER.test(text)) {
    const integer = BigInt(text);
    if (integer >= -(2n ** 63n) && integer < 2n ** 64n) return integer;
    throw new UsageError(`${quote(text)} needs over 64 bits: add --type string or --type float64`);
  }
  if (text === "true" || text === "false") return text === "true";
  return parseFloat64(text) ?? parseTime(text) ?? text;
}

/** A word such as 65e1337962 has the form of a float but overflows, so it is not one. */
function parseFloat64(text: string): number | undefined {
  const isFloat = DECIMAL.test(text) && Number.isFinite(Number(text));
  return isFloat || /^(NaN|[+-]?Infinity)$/.test(text) ? Number(text) : undefined;
}

function asType(word: Word, type: Exclude<ValueType, "json">): Value {
  const { text } = word;
  const name = `a value of type ${type}`;
  switch (type) {
    case "string":
      return text;
    case "boolean":
      return BOOLEAN.parse(word, name);
    case "timestamp":
      return TIME.parse(word, name);
    case "null":
      if (text === "null") return null;
      throw expected(name, "null", text);
    case "bytes": {
      const bytes = Buffer.from(text, "base64");
      // Node's decoder skips what it does not understand.
      const unpadded = text.replace(/={1,2}$/, "");
      if (bytes.toString("base64").replace(/=+$/, "") === unpadded) return bytes;
      throw expected(name, "base64", text);
    }
    case "float32":
    case "float64": {
      const float = parseFloat64(text);
      if (float !== undefined) return float;
      throw expected(name, "a number", text);
    }
    default:
      if (INTEGER.test(text)) return BigInt(text);
      throw expected(name, "a whole number", text);
  }
}

export function parseJson(text: string): Json {
  let value: Json;
  try {
    value = JSON.parse(text) as Json;
  } catch (error) {
    throw new UsageError(`the value is not JSON: ${(error as Error).message}`);
  }
  const outsideStrings = text.replace(/\\./g, "").replace(/"[^"]*"/g, "");
  for (const [number] of outsideStrings.matchAll(/\d[\d.e+-]*/gi)) {
    if (INTEGER.test(number) && String(Number(number)) !== number) {
      throw new UsageError(
        `JSON numbers are doubles, which would change ${quote(number)}: quote it`,
      );
    }
  }
  return value;
}
