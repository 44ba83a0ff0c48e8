// What one evaluation may spend. Evaluation is synchronous and never nested, so one meter serves
// all. Costs depend only on the expression and its input, so every node reaches the same verdict.
import { isCelList, isCelMap } from "@bufbuild/cel";

/** A unit is about one operator on numbers, so an evaluation ends within tens of milliseconds. */
export const MAX_COST = 100_000;
/** For work that the JavaScript engine does natively, such as comparing or copying. */
export const CHARACTERS_PER_UNIT = 64;

const OVERSPENT = new Error("the expression costs too much");

export const meter = { remaining: 0, nowMs: 0 };

/** Once this has thrown it always will, so `||` and `exists` cannot swallow the error and go on. */
export function charge(units: number): void {
  if ((meter.remaining -= units) < 0) throw OVERSPENT;
}

/** Charges for reading all of a value. A list may hold one list many times, so it pays as it goes. */
export function chargeFor(value: unknown, charactersPerUnit: number = CHARACTERS_PER_UNIT): void {
  if (typeof value === "string" || value instanceof Uint8Array) {
    charge(value.length / charactersPerUnit);
  } else if (isCelList(value)) {
    charge(value.size);
    for (const item of value) chargeFor(item, charactersPerUnit);
  } else if (isCelMap(value)) {
    charge(2 * value.size);
    for (const [key, item] of value) {
      chargeFor(key, charactersPerUnit);
      chargeFor(item, charactersPerUnit);
    }
  }
}
