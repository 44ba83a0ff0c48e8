import type { Direction, Tree } from "@lantern/client";
import { db } from "../data/server.js";
import type { Scene } from "../picture/scene.js";
import type { Address, IntegerRange } from "../shell/address.js";
import { joinNeighbourhood } from "./neighbourhood.js";

export const STEP: IntegerRange = { min: 1, max: 5, initial: 2 };
export const K: IntegerRange = { min: 1, max: 50, initial: 6 };
export const MAX_EXPANDED = 100;
export const DIRECTIONS: Record<Direction, string> = { out: "Out", in: "In", both: "Both" };
export const TREES: Record<Tree, string> = {
  spt_relevance: "Strongest paths",
  spt_cost: "Cheapest paths",
  mst_relevance: "Heaviest spanning tree",
  mst_cost: "Lightest spanning tree",
};

export interface ExploreQuery {
  key: string;
  step: number;
  k: number;
  tfidf: boolean;
  direction: Direction;
  tree: Tree | undefined;
  where: string | undefined;
  /** None stands for all. */
  labels: string[];
  expanded: string[];
}

export function exploreQueryOf(address: Address): ExploreQuery {
  return {
    key: address.text("key"),
    step: address.integer("step", STEP),
    k: address.integer("k", K),
    tfidf: address.flag("tfidf"),
    direction: address.choice("direction", DIRECTIONS) ?? "out",
    tree: address.choice("tree", TREES),
    where: address.text("where") || undefined,
    labels: address.list("label"),
    expanded: address.list("expand").filter(Boolean).slice(0, MAX_EXPANDED),
  };
}

/** All the calls travel as one batch. */
export async function askExplore(
  query: ExploreQuery,
  signal: AbortSignal,
): Promise<{ scene: Scene; isCut: boolean } | undefined> {
  const { expanded, ...subject } = query;
  const { key, step, tree, labels, ...rest } = subject;
  if (key === "") return undefined;
  const options = { ...rest, labels: labels.length > 0 ? labels : ("all" as const), signal };
  const [around, ...expansions] = await Promise.all([
    db.illuminate(key, { ...options, step, tree }),
    ...expanded.map((other) => db.illuminate(other, options)),
  ]);
  const { isCut, ...graph } = joinNeighbourhood(around, expansions, tree !== undefined);
  return { scene: { subject: JSON.stringify(subject), arrangement: "web", ...graph }, isCut };
}
