import { readFileSync } from "node:fs";
import { seededRandom } from "../harness/random.js";

/** Each user's items, oldest first, with none twice. */
export type Histories = Map<string, string[]>;

const TASTES = 50;

/** Reads rows of user, item, rating and time, and orders each user's by time and then by item. */
export function readHistories(file: string): Histories {
  const rows = readFileSync(file, "utf8")
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(","))
    .filter(([, , rating]) => !Number.isNaN(Number(rating)))
    .sort((a, b) => Number(a[3]) - Number(b[3]) || Number(a[1]) - Number(b[1]));
  const sets = new Map<string, Set<string>>();
  for (const [user, item] of rows) {
    sets.set(`user:${user}`, (sets.get(`user:${user}`) ?? new Set<string>()).add(`item:${item}`));
  }
  return new Map([...sets].map(([user, items]) => [user, [...items]]));
}

/**
 * Users with 10 to 2,000 items, about 50 on average. Half of what each picks follows a power law
 * over all items, and half follows one over the items of the user's taste.
 */
export function* syntheticHistories(edgeCount: number): Generator<[string, string[]]> {
  const random = seededRandom(5);
  const itemCount = Math.max(5000, edgeCount / 100);
  for (let user = 0, edges = 0; edges < edgeCount; user++) {
    const size = Math.min(2000, Math.floor(10 / (1 - random()) ** 0.95), edgeCount - edges);
    const items = new Set<string>();
    while (items.size < size) {
      const rank = Math.floor(itemCount * random() ** 3);
      items.add(`item:${random() < 0.5 ? rank : rank - (rank % TASTES) + (user % TASTES)}`);
    }
    edges += size;
    yield [`user:${user}`, [...items]];
  }
}

/** Holds out the last fifth of each history, rounded down. */
export function split(histories: Histories): { known: Histories; heldOut: Histories } {
  const known: Histories = new Map();
  const heldOut: Histories = new Map();
  for (const [user, items] of histories) {
    const cut = items.length - Math.floor(items.length / 5);
    known.set(user, items.slice(0, cut));
    if (cut < items.length) heldOut.set(user, items.slice(cut));
  }
  return { known, heldOut };
}
