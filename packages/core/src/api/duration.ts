import { mustBe } from "./arguments.js";
import type { Duration } from "./types.js";

const DAY_MS = 86_400_000;
const UNIT_MS: Record<string, number> = {
  ms: 1,
  s: 1000,
  m: 60_000,
  h: 3_600_000,
  d: DAY_MS,
  w: 7 * DAY_MS,
  y: 365 * DAY_MS,
};
const PART = /(\d+(?:\.\d+)?)(ms|[smhdwy]) ?/gy;

// A program tends to write with one TTL over and over.
let lastText = "never";
let lastMs = Infinity;

/**
 * Reads a duration such as `"90s"` or `"1h30m"` as whole milliseconds; `"never"` is `Infinity`.
 * The units are ms, s, m, h, d, w and y (365 days). `name` is what an error calls it.
 */
export function parseDuration(duration: Duration, name: string = "a duration"): number {
  if (duration === lastText) return lastMs;
  if (duration === "never") return Infinity;
  let totalMs = 0;
  let length = 0;
  for (const [part, amount, unit] of typeof duration === "string" ? duration.matchAll(PART) : []) {
    totalMs += Number(amount) * UNIT_MS[unit];
    length += part.length;
  }
  if (length === 0 || length !== duration.length) {
    throw mustBe(name, 'a span with units, such as "90s", "2h" or "7d", or "never"', duration);
  }
  lastText = duration;
  lastMs = totalMs > 0 ? Math.max(1, Math.round(totalMs)) : 0;
  return lastMs;
}
