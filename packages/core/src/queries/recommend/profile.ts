import { saturate } from "../../store/scaled.js";
import { type Explorer, SAMPLE_EDGES } from "../explore/explorer.js";
import { SIDES } from "../sides.js";

/** Something that the seeds point to. */
export interface ProfileItem {
  position: number;
  /** Summed over the seeds. */
  weight: number;
  /** The seed with the heaviest edge to it, which is the item itself for a seed with no edges. */
  seed: number;
  seedWeight: number;
}

/** What the seeds point to, taken as one taste: heaviest first, and then by key. */
export function readProfile(explorer: Explorer, seeds: number[]): ProfileItem[] {
  const items = new Map<number, ProfileItem>();
  const add = (position: number, weight: number, seed: number): void => {
    const item = items.get(position);
    if (item === undefined)
      return void items.set(position, { position, weight, seed, seedWeight: weight });
    item.weight = saturate(item.weight + weight);
    if (weight > item.seedWeight) Object.assign(item, { seed, seedWeight: weight });
  };
  for (const seed of seeds) {
    if (explorer.degree(seed, SIDES.out, 1) === 0) add(seed, 1, seed);
    const start = explorer.rows.count;
    explorer.read(seed, SIDES.out, SAMPLE_EDGES);
    for (let row = start; row < explorer.rows.count; row++) {
      add(explorer.rows.fars[row], explorer.rows.weights[row], seed);
    }
  }
  const { keyAt } = explorer;
  return [...items.values()].sort(
    (a, b) => b.weight - a.weight || (keyAt(a.position) < keyAt(b.position) ? -1 : 1),
  );
}
