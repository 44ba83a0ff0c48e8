import { dateOf } from "@lantern/core/internal/api";
import { type WordType, expected } from "./word-types.js";

const RFC_3339 = /^(\d{4}-\d\d-\d\d)T(\d\d:\d\d:\d\d)(?:\.(\d{1,9}))?(Z|[+-]\d\d:\d\d)$/i;

/** Keeps nanoseconds. `undefined` unless the text is an RFC 3339 time that exists. */
export function parseTime(text: string): Date | undefined {
  const match = RFC_3339.exec(text);
  if (!match) return undefined;
  const [, day, clock, fraction = "", zone] = match;
  const timeMs = Date.parse(`${day}T${clock}${zone.toUpperCase()}`);
  if (Number.isNaN(timeMs)) return undefined;
  // Date.parse rolls 30 February and 24:00 over to a later day.
  if (!new Date(`${day}T${clock}Z`).toISOString().startsWith(day)) return undefined;
  return dateOf(BigInt(timeMs) * 1_000_000n + BigInt(fraction.padEnd(9, "0")));
}

export const TIME: WordType<Date> = {
  placeholder: "time",
  parse({ text }, name) {
    const time = parseTime(text);
    if (time) return time;
    throw expected(name, "an RFC 3339 time, such as 2030-01-31T09:00:00Z", text);
  },
};
