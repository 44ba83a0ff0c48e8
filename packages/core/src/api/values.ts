import { checkTimestamp } from "../store/checks.js";
import { type StoredValue, isTagged, typeOfStored } from "../store/stored-value.js";
import { invalid, mustBe, text } from "./arguments.js";
import { jsonText } from "./json-text.js";
import { dateOf, nanosecondsOf } from "./precise-date.js";
import type { Json, Value, ValueInput, ValueType } from "./types.js";

const INTEGER_RANGES = {
  int32: [-(2n ** 31n), 2n ** 31n - 1n],
  uint32: [0n, 2n ** 32n - 1n],
  int64: [-(2n ** 63n), 2n ** 63n - 1n],
  uint64: [0n, 2n ** 64n - 1n],
} as const;

/** The result shares nothing with `value`, so the caller may go on changing it. */
export function toStoredValue(value: ValueInput, type?: ValueType): StoredValue {
  if (type === "int32" || type === "uint32" || type === "int64" || type === "uint64") {
    return integer(value, type);
  }
  if (type === "float32" && typeof value === "number") {
    const rounded = Math.fround(value);
    if (Number.isFinite(rounded) || !Number.isFinite(value)) return { type, value: rounded };
    throw mustBe("value", "within the range of float32", value);
  }
  const stored = byOwnType(value);
  if (type === undefined || type === typeOfStored(stored)) return stored;
  throw mustBe("type", `one that fits a ${typeOfStored(stored)} value`, type);
}

/** The result shares nothing with the store. */
export function fromStoredValue(stored: StoredValue): Value {
  if (!isTagged(stored)) return stored instanceof Uint8Array ? new Uint8Array(stored) : stored;
  if (stored.type === "json") return JSON.parse(stored.value) as Json;
  return stored.type === "timestamp" ? dateOf(stored.value) : stored.value;
}

function byOwnType(value: ValueInput): StoredValue {
  if (value === null || typeof value === "number" || typeof value === "boolean") return value;
  if (typeof value === "string") return text("value", value);
  if (typeof value === "bigint") {
    return integer(value, value > INTEGER_RANGES.int64[1] ? "uint64" : "int64");
  }
  if (value instanceof Uint8Array) return new Uint8Array(value);
  if (value instanceof Date) {
    if (Number.isNaN(value.getTime())) throw invalid("value is an invalid Date");
    // Checked this early because protobuf JSON could not even carry it to the store.
    checkTimestamp(nanosecondsOf(value));
    return { type: "timestamp", value: nanosecondsOf(value) };
  }
  if (typeof value === "object") return { type: "json", value: jsonText(value) };
  throw mustBe("value", "null, a boolean, number, bigint, string, Date, Uint8Array or JSON", value);
}

function integer(value: ValueInput, type: keyof typeof INTEGER_RANGES): StoredValue {
  const [min, max] = INTEGER_RANGES[type];
  const isExact = typeof value === "bigint" || Number.isSafeInteger(value);
  const exact = isExact ? BigInt(value as bigint | number) : undefined;
  if (exact === undefined || exact < min || exact > max) {
    throw mustBe(`a value of type ${type}`, `an exact whole number from ${min} to ${max}`, value);
  }
  return type === "int32" || type === "uint32"
    ? { type, value: Number(exact) }
    : { type, value: exact };
}
