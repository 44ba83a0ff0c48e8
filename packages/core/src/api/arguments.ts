// Type checks for callers that TypeScript does not guard. Ranges and limits are the store's job.
import { LanternError } from "../lantern-error.js";
import { quote } from "../quote.js";

export function invalid(problem: string): LanternError {
  return new LanternError("INVALID_ARGUMENT", problem);
}

export function mustBe(name: string, expected: string, value: unknown): LanternError {
  return invalid(`${name} must be ${expected}, not ${quote(value)}`);
}

/** A lone surrogate has no UTF-8 form, so it would not come back as it went in. */
export function text(name: string, value: unknown): string {
  if (typeof value !== "string") throw mustBe(name, "a string", value);
  if (!value.isWellFormed()) throw mustBe(name, "well-formed Unicode", value);
  return value;
}

export function required<T>(name: string, value: T | undefined): T {
  if (value === undefined || value === null) throw invalid(`${name} is required`);
  return value;
}

export function optionalText(name: string, value: unknown): string {
  return value === undefined ? "" : text(name, value);
}

export function texts(name: string, values: unknown): string[] {
  if (!Array.isArray(values)) throw mustBe(name, "an array of strings", values);
  return Array.from(values, (value) => text(`each of ${name}`, value));
}

export function optionalNumber(name: string, value: unknown): number | undefined {
  if (value === undefined || (typeof value === "number" && !Number.isNaN(value))) return value;
  throw mustBe(name, "a number", value);
}

const MAX_COUNT = 2 ** 32 - 1;

/** `Infinity` is allowed, and means as many as there are. */
export function optionalCount(name: string, value: unknown): number | undefined {
  if (value === undefined) return undefined;
  if (typeof value === "number" && value >= 0 && Math.floor(value) === value) {
    return Math.min(value, MAX_COUNT);
  }
  throw mustBe(name, "a whole number, 0 or more", value);
}

export function flag(name: string, value: unknown): boolean {
  if (value === undefined || typeof value === "boolean") return value === true;
  throw mustBe(name, "true or false", value);
}

export function optionalChoice<T extends string>(
  name: string,
  value: unknown,
  choices: readonly T[],
): T | undefined {
  if (value === undefined || choices.includes(value as T)) return value as T | undefined;
  throw mustBe(name, `one of ${choices.join(", ")}`, value);
}

export function optionalTimeMs(name: string, value: unknown): number | undefined {
  if (value === undefined) return undefined;
  const timeMs = value instanceof Date ? value.getTime() : value;
  if (typeof timeMs === "number" && !Number.isNaN(timeMs)) return timeMs;
  throw mustBe(name, "a valid Date or milliseconds since 1970", timeMs);
}

const NO_OPTIONS = Object.freeze({});

/** Catches `addEdge("a", "b", 2)`, which would otherwise quietly write the default weight. */
export function optionsOf<T extends object>(options: T | undefined): Partial<T> {
  if (options === undefined) return NO_OPTIONS;
  if (typeof options === "object" && options !== null) return options;
  throw mustBe("options", "an object", options);
}

/** Says where an error arose, such as `line 3`. An error that is not ours stays as it is. */
export function inPlace(place: string, error: unknown): unknown {
  if (!(error instanceof LanternError)) return error;
  return new LanternError(error.code, `${place}: ${error.message}`);
}

/** Says which item of a bulk call an error is about. */
export function inItem(index: number, error: unknown): unknown {
  return inPlace(`item ${index}`, error);
}

export function eachItem<T>(name: string, items: Iterable<T>, visit: (item: T) => void): void {
  if (typeof items !== "object" || typeof items?.[Symbol.iterator] !== "function") {
    throw mustBe(name, "an array", items);
  }
  let index = 0;
  try {
    for (const item of items) {
      if (typeof item !== "object" || item === null) throw mustBe("it", "an object", item);
      visit(item);
      index++;
    }
  } catch (error) {
    throw inItem(index, error);
  }
}
