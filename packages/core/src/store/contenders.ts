// Selects and sorts edges by copies of what they are ranked on, which stay in the cache as their
// rows would not. Pivots are random, so no order of writing is slow. The result does not vary.
import { scale } from "./scaled.js";

export interface Contender {
  edge: number;
  /** Where it was found in its list. */
  position: number;
  ceiling: number;
  exponent: number;
  /** At the far end. */
  key: string;
}

/** Up to here, insertion is the quicker sort. */
const SHORT_RANGE = 8;

/** 1, 0 or -1 as a ceiling is above, at or below another, whose exponent is less by `exponentLead`. */
export function leadOf(ceiling: number, other: number, exponentLead: number): number {
  if (exponentLead > 0) other = scale(other, -exponentLead);
  else if (exponentLead < 0) ceiling = scale(ceiling, exponentLead);
  return ceiling === other ? 0 : ceiling > other ? 1 : -1;
}

/** Drops all but the best `size`, which must be no more than there are. Returns the worst of those. */
export function keepBest(contenders: Contender[], size: number): Contender {
  for (let low = 0, high = contenders.length; high - low > 1;) {
    const pivot = partition(contenders, low, high);
    if (pivot === size - 1) break;
    if (pivot < size) low = pivot + 1;
    else high = pivot;
  }
  contenders.length = size;
  return contenders[size - 1];
}

/** The same, and leaves them best first. */
export function sortBest(contenders: Contender[], size: number): void {
  if (contenders.length > size) keepBest(contenders, size);
  sort(contenders, 0, size);
}

function beats(one: Contender, other: Contender): boolean {
  const lead = leadOf(one.ceiling, other.ceiling, one.exponent - other.exponent);
  return lead === 0 ? one.key < other.key : lead > 0;
}

function sort(contenders: Contender[], low: number, high: number): void {
  while (high - low > SHORT_RANGE) {
    const pivot = partition(contenders, low, high);
    sort(contenders, low, pivot);
    low = pivot + 1;
  }
  for (let next = low + 1; next < high; next++) {
    const moving = contenders[next];
    let place = next;
    for (; place > low && beats(moving, contenders[place - 1]); place--) {
      contenders[place] = contenders[place - 1];
    }
    contenders[place] = moving;
  }
}

/** Puts one of the range where it belongs, with the better before it, and returns its place. */
function partition(contenders: Contender[], low: number, high: number): number {
  const chosen = low + Math.floor(Math.random() * (high - low));
  const pivot = contenders[chosen];
  contenders[chosen] = contenders[high - 1];
  let place = low;
  for (let at = low; at < high - 1; at++) {
    const contender = contenders[at];
    if (!beats(contender, pivot)) continue;
    contenders[at] = contenders[place];
    contenders[place++] = contender;
  }
  contenders[high - 1] = contenders[place];
  contenders[place] = pivot;
  return place;
}
