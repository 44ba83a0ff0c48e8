// Turns the arguments of the ranking and path verbs into requests, alike for the embedded store and
// the client. Apart from enums, the requests have the shapes of the native protocol's messages.
import {
  flag,
  invalid,
  optionalChoice,
  optionalCount,
  optionalNumber,
  optionalText,
  optionsOf,
  text,
  texts,
} from "./arguments.js";
import type {
  CommunityOptions,
  CyclesOptions,
  PathsOptions,
  RankingOptions,
  RecommendMethod,
  RecommendOptions,
  Similarity,
  SimilarOptions,
  TopOptions,
} from "./query-types.js";
import { DIRECTIONS, labelList, seedList } from "./read-requests.js";
import type { Direction } from "./types.js";

export const RECOMMEND_METHODS: readonly RecommendMethod[] = ["walk", "pagerank"];
export const SIMILARITIES: readonly Similarity[] = ["cosine", "jaccard", "adamic_adar"];
const USUAL_EXPLANATIONS = 3;

/** Which edges a query may use, and how many. No labels means every label. */
export interface EdgeScope {
  labels: string[];
  minWeight?: number;
  budget?: number;
}

export interface RankingRequest {
  prefix: string;
  labels: string[];
  limit?: number;
}

export interface RecommendRequest extends RankingRequest {
  seeds: string[];
  exclude: string[];
  includeKnown: boolean;
  where?: string;
  method: RecommendMethod;
  popularityPenalty?: number;
  explain: number;
  budget?: number;
}

export interface SimilarRequest extends RankingRequest, EdgeScope {
  key: string;
  measure: Similarity;
  direction: Direction;
}

export interface CommunityRequest extends EdgeScope {
  seeds: string[];
  maxSize?: number;
}

export interface TopRequest extends RankingRequest {
  direction: Direction;
}

export interface SearchRequest extends EdgeScope {
  minHops: number;
  maxHops?: number;
  limit?: number;
}

export interface CyclesRequest extends SearchRequest {
  key: string;
}

export interface PathsRequest extends SearchRequest {
  from: string;
  to: string;
  direction: Direction;
}

export function recommendRequest(
  seeds: string | readonly string[],
  given?: RecommendOptions,
): RecommendRequest {
  const options = optionsOf(given);
  const { exclude, explain = false } = options;
  return {
    ...rankingRequest(options),
    seeds: seedList(seeds),
    exclude: exclude === undefined ? [] : texts("exclude", exclude),
    where: optionalText("where", options.where) || undefined,
    includeKnown: flag("includeKnown", options.includeKnown),
    method: optionalChoice("method", options.method, RECOMMEND_METHODS) ?? "walk",
    popularityPenalty: optionalNumber("popularityPenalty", options.popularityPenalty),
    explain:
      explain === true
        ? USUAL_EXPLANATIONS
        : optionalCount("explain", explain === false ? 0 : explain)!,
    budget: optionalCount("budget", options.budget),
  };
}

export function similarRequest(key: string, given?: SimilarOptions): SimilarRequest {
  const options = optionsOf(given);
  return {
    ...rankingRequest(options),
    ...edgeScope(options),
    key: text("key", key),
    measure: optionalChoice("measure", options.measure, SIMILARITIES) ?? "cosine",
    direction: optionalChoice("direction", options.direction, DIRECTIONS) ?? "both",
  };
}

export function communityRequest(
  seeds: string | readonly string[],
  given?: CommunityOptions,
): CommunityRequest {
  const options = optionsOf(given);
  const maxSize = optionalCount("maxSize", options.maxSize);
  return { ...edgeScope(options), seeds: seedList(seeds), maxSize };
}

export function topRequest(given?: TopOptions): TopRequest {
  const options = optionsOf(given);
  const { label, labels } = options;
  if (label !== undefined && labels !== undefined) throw invalid("give label or labels, not both");
  return {
    ...rankingRequest(
      label === undefined ? options : { ...options, labels: [text("label", label)] },
    ),
    direction: optionalChoice("direction", options.direction, DIRECTIONS) ?? "in",
  };
}

export function pathsRequest(from: string, to: string, given?: PathsOptions): PathsRequest {
  const options = optionsOf(given);
  return {
    ...searchRequest(options),
    from: text("from", from),
    to: text("to", to),
    direction: optionalChoice("direction", options.direction, DIRECTIONS) ?? "out",
  };
}

export function cyclesRequest(key: string, options?: CyclesOptions): CyclesRequest {
  return { ...searchRequest(optionsOf(options)), key: text("key", key) };
}

function rankingRequest({ prefix, labels, limit }: RankingOptions): RankingRequest {
  return {
    prefix: optionalText("prefix", prefix),
    labels: labelList(labels),
    limit: optionalCount("limit", limit),
  };
}

function edgeScope({ labels, minWeight, budget }: CommunityOptions): EdgeScope {
  return {
    labels: labelList(labels),
    minWeight: optionalNumber("minWeight", minWeight),
    budget: optionalCount("budget", budget),
  };
}

function searchRequest(options: CyclesOptions): SearchRequest {
  return {
    ...edgeScope(options),
    minHops: optionalCount("minHops", options.minHops) ?? 0,
    maxHops: optionalCount("maxHops", options.maxHops),
    limit: optionalCount("limit", options.limit),
  };
}
