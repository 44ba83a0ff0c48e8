import { mustBe } from "../api/arguments.js";
import { LanternError } from "../lantern-error.js";

/**
 * The most that any container holds. A `Map` stops at 2^24 slots, and counts deleted ones until
 * they are half of it, so 2^23 is the most that it can hold under any order of adds and deletes.
 */
export const MAX_ITEMS = 2 ** 23;

export function checkRoom(container: string, size: number, limit: number = MAX_ITEMS): void {
  if (size >= limit) {
    throw new LanternError("RESOURCE_EXHAUSTED", `${container} is at its limit of ${limit}`);
  }
}

/** Returns `value` if it is a whole number of at least `least`, or Infinity. */
export function checkCount(name: string, value: number, least: number): number {
  if ((Number.isInteger(value) || value === Infinity) && value >= least) return value;
  throw mustBe(name, `a whole number of at least ${least}`, value);
}
