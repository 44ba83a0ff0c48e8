// The flags that the ranking and path commands have in common.
import type { Context, Flag, Flags } from "./command.js";
import { COUNT, NUMBER, PREFIX, TEXT } from "./grammar/word-types.js";
import { missingVertex } from "./missing.js";
import { LABELS } from "./shared-flags.js";

const LIMIT = {
  type: COUNT,
  short: "n",
  help: "How many to show. Default: 10",
} as const satisfies Flag;

export const RANKING_FLAGS = {
  prefix: { type: PREFIX, help: "Only keys that start with this" },
  label: LABELS,
  limit: LIMIT,
} as const satisfies Flags;

export const BUDGET = { type: COUNT, help: "The most edges to examine" } as const satisfies Flag;

export const WHERE = {
  type: { ...TEXT, placeholder: "cel" },
  help: "Only vertices that pass this, such as 'this.value.stock > 0'",
} as const satisfies Flag;

export const MIN_WEIGHT = {
  type: NUMBER,
  help: "Only edges that weigh at least this",
} as const satisfies Flag;

export const SEARCH_FLAGS = {
  minHops: { type: COUNT, help: "Leave out what is shorter" },
  maxHops: { type: COUNT, help: "Default: 6" },
  label: LABELS,
  minWeight: MIN_WEIGHT,
  limit: LIMIT,
  budget: BUDGET,
} as const satisfies Flags;

/** Says on standard error why an answer is cut short or empty. */
export async function noteShortfall(
  { db, call, note }: Context,
  keys: string[],
  { count, truncated }: { count: number; truncated: boolean },
): Promise<void> {
  if (truncated)
    return note("the budget ran out, so this is the best so far: raise --budget for more");
  if (count > 0) return;
  const found = await db.getVertices(keys, call);
  const missing = keys.filter((_, index) => found[index] === undefined);
  note(missing.length > 0 ? missingVertex(missing[0]).message : "none found");
}
