// What a store with default limits would refuse, found before anything is sent.
import { invalid } from "../api/arguments.js";
import type { ValueInput, ValueType } from "../api/types.js";
import { toStoredValue } from "../api/values.js";
import { quote } from "../quote.js";
import { DEFAULT_LIMITS, tooLarge } from "../store/limits.js";
import { isTagged } from "../store/stored-value.js";

const ENCODER = new TextEncoder();

/** A UTF-16 unit is at most three bytes, so most texts need no counting. */
function exceeds(text: string, maxBytes: number): boolean {
  return text.length * 3 > maxBytes && ENCODER.encode(text).length > maxBytes;
}

/** Checks a key or a label. */
export function checkName(name: string): void {
  if (!name.isWellFormed()) throw invalid(`${quote(name)} is not well-formed Unicode`);
  if (exceeds(name, DEFAULT_LIMITS.maxKeyBytes)) {
    throw tooLarge(DEFAULT_LIMITS, "maxKeyBytes", `${quote(name)} is too long`);
  }
}

/** Checks a value, and gives an upper bound on its size in bytes. */
export function checkValue(value: ValueInput, type: ValueType | undefined): number {
  if (isDeeperThan(value, DEFAULT_LIMITS.maxJsonDepth)) {
    throw tooLarge(DEFAULT_LIMITS, "maxJsonDepth", "the value is nested too deeply");
  }
  const stored = toStoredValue(value, type);
  const content = isTagged(stored) ? stored.value : stored;
  const { maxValueBytes } = DEFAULT_LIMITS;
  if (typeof content !== "string" && !(content instanceof Uint8Array)) return 16;
  const isText = typeof content === "string";
  if (isText ? exceeds(content, maxValueBytes) : content.length > maxValueBytes) {
    throw tooLarge(DEFAULT_LIMITS, "maxValueBytes", "the value is too large");
  }
  return content.length * (isText ? 3 : 1);
}

export function isDeeperThan(value: unknown, depth: number): boolean {
  if (typeof value !== "object" || value === null || value instanceof Uint8Array) return false;
  return depth === 0 || Object.values(value).some((part) => isDeeperThan(part, depth - 1));
}
