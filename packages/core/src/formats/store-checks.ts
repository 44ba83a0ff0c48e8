// What a store with default limits would refuse, found before anything is sent.
import { invalid } from "../api/arguments.js";
import type { ValueInput, ValueType } from "../api/types.js";
import { toStoredValue } from "../api/values.js";
import { quote } from "../quote.js";
import * as checks from "../store/checks.js";
import { DEFAULT_LIMITS, tooLarge } from "../store/limits.js";
import { isTagged } from "../store/stored-value.js";

export function checkName(role: string, name: string): void {
  checks.checkLabel(role, name, DEFAULT_LIMITS);
}

export function checkEventTime(timeMs: number, cell: unknown): number {
  if (timeMs >= checks.MIN_TIME_MS && timeMs <= checks.MAX_TIME_MS) return timeMs;
  throw invalid(`${quote(cell)} is not in the years 1 to 9999`);
}

/** Checks a value, and gives an upper bound on its size in bytes. */
export function checkValue(value: ValueInput, type: ValueType | undefined): number {
  // This comes first, as a value that is deep enough overflows the stack of whatever converts it.
  if (isDeeperThan(value, DEFAULT_LIMITS.maxJsonDepth)) {
    throw tooLarge(DEFAULT_LIMITS, "maxJsonDepth", "value is nested too deeply");
  }
  const stored = toStoredValue(value, type);
  checks.checkValue(stored, DEFAULT_LIMITS);
  const content = isTagged(stored) ? stored.value : stored;
  if (typeof content === "string") return 3 * content.length;
  return content instanceof Uint8Array ? content.length : 16;
}

export function isDeeperThan(value: unknown, depth: number): boolean {
  if (typeof value !== "object" || value === null || value instanceof Uint8Array) return false;
  return depth === 0 || Object.values(value).some((part) => isDeeperThan(part, depth - 1));
}
