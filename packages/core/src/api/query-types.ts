// What the ranking and path queries take and give. In every ranking the highest score comes first,
// and ties go to the smaller key.
import type { Direction, LabelsOption } from "./types.js";

export interface ScoredKey {
  key: string;
  score: number;
}

export interface Ranking<Item extends ScoredKey = ScoredKey> {
  items: Item[];
  /** The budget ran out, and these are the best that were found within it. */
  truncated: boolean;
}

export interface RankingOptions extends LabelsOption {
  /** Ranks only keys that start with this. */
  prefix?: string;
  /** Default: 10. */
  limit?: number;
}

export interface BudgetOption {
  /**
   * The most edges to examine, up to `maxExaminedEdges`. Default: 1,000,000, but for `recommend`
   * 80,000, or 200,000 with PageRank.
   */
  budget?: number;
}

export interface MinWeightOption {
  /** Counts only edges that weigh at least this. */
  minWeight?: number;
}

/**
 * - `walk`: from the seeds to their items, back to the others who have those, and on to their items.
 * - `pagerank`: personalised PageRank, which crosses edges either way and goes any distance.
 */
export type RecommendMethod = "walk" | "pagerank";

export interface RecommendOptions extends RankingOptions, BudgetOption {
  /** Keys never to recommend. */
  exclude?: readonly string[];
  /** Also ranks the seeds and what they already point to. */
  includeKnown?: boolean;
  /**
   * Recommends only vertices that pass this CEL, such as `this.value.stock > 0`.
   * An embedded store needs `openDocuments` first.
   */
  where?: string;
  /** Default: `"walk"`. */
  method?: RecommendMethod;
  /**
   * A score is divided by the item's in-degree to this power, from 0 to 1. Default: 0.15 for the
   * walk and 0 for PageRank.
   */
  popularityPenalty?: number;
  /** How many paths to explain each item with. `true` means 3. */
  explain?: boolean | number;
}

export interface Recommendation extends ScoredKey {
  /** With `explain`: paths from a seed to this item, strongest first. */
  paths?: Explanation[];
}

export interface Explanation extends Path {
  /** The part of the item's score that came this way. */
  strength: number;
}

/**
 * - `cosine`: of the two vertices' vectors of weights.
 * - `jaccard`: shared neighbours, over the neighbours of either.
 * - `adamic_adar`: the sum, over shared neighbours, of 1 / ln(how many share it).
 */
export type Similarity = "cosine" | "jaccard" | "adamic_adar";

export interface SimilarOptions extends RankingOptions, MinWeightOption, BudgetOption {
  /** Default: `"cosine"`. */
  measure?: Similarity;
  /** Which neighbours to compare. Default: `"both"`, which keeps the two kinds apart. */
  direction?: Direction;
}

export interface CommunityOptions extends LabelsOption, MinWeightOption, BudgetOption {
  /** The most members. The seeds are members whatever it is. Default: 100. */
  maxSize?: number;
}

export interface Community {
  /** Scored by personalised PageRank. */
  members: ScoredKey[];
  /** The share of the members' edge weight that leaves the group, from 0 to 1. */
  conductance: number;
  /** The budget ran out, and this is the best group that was found within it. */
  truncated: boolean;
}

export interface TopOptions extends RankingOptions {
  /** Short for `labels: [label]`. */
  label?: string;
  /** Which edges to total. Default: `"in"`. */
  direction?: Direction;
}

export interface CyclesOptions extends LabelsOption, MinWeightOption, BudgetOption {
  /** Leaves out what is shorter. Default: 0. */
  minHops?: number;
  /** Default: 6. */
  maxHops?: number;
  /** Default: 10. */
  limit?: number;
}

export interface PathsOptions extends CyclesOptions {
  /** Which way an edge may be crossed. Default: `"out"`, from its tail to its head. */
  direction?: Direction;
}

/** The edge that a path crosses: the heaviest, where several labels join the same two vertices. */
export interface PathEdge {
  tail: string;
  head: string;
  label: string;
  weight: number;
}

export interface Path {
  /** From first to last. A cycle ends where it began. */
  keys: string[];
  /** One for each hop, as stored, whichever way it was crossed. */
  edges: PathEdge[];
}

export interface Paths {
  /** Fewest hops first, and then by their keys. */
  paths: Path[];
  /** The budget ran out. These are the first paths in that order, and there may be more. */
  truncated: boolean;
}

export interface Cycles {
  /** Fewest hops first, and then by their keys. */
  cycles: Path[];
  /** The budget ran out. These are the first cycles in that order, and there may be more. */
  truncated: boolean;
}
