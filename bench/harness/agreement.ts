import { deepStrictEqual } from "node:assert";
import type { WeightedEdge } from "./edge-list.js";

type Answer = readonly WeightedEdge[];
export type Walk = (seed: string) => Answer | Promise<Answer>;

const CHECKED_SEEDS = 300;

/** Throws unless a peer finds the same edges as we do, in the same order. */
export async function checkAgreement(
  peer: string,
  seeds: string[],
  ours: Walk,
  theirs: Walk,
): Promise<void> {
  // The v0.4 protocol carries 32-bit weights.
  const lines = (edges: Answer): string[] =>
    edges.map(({ tail, head, weight }) => `${tail} ${head} ${Math.fround(weight)}`);
  for (const seed of seeds.slice(0, CHECKED_SEEDS)) {
    deepStrictEqual(
      lines(await theirs(seed)),
      lines(await ours(seed)),
      `${peer} disagrees about ${seed}`,
    );
  }
}
