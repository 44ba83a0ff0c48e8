import type {
  Community,
  CommunityOptions,
  Cycles,
  CyclesOptions,
  Paths,
  PathsOptions,
  Ranking,
  Recommendation,
  RecommendOptions,
  ScoredKey,
  SimilarOptions,
  TopOptions,
} from "./query-types.js";
import type { Answer } from "./verbs.js";
import type { Watch, WatchOptions } from "./watch-types.js";

/** The verbs that rank, search and watch. A key that does not exist gives an empty answer. */
export interface QueryVerbs<Remote extends boolean, Call> {
  /**
   * What the seeds should see next, from plain user→item edges. A seed that points to nothing
   * stands for itself, so a basket of items works too.
   */
  recommend(
    seeds: string | readonly string[],
    options?: RecommendOptions & Call,
  ): Answer<Ranking<Recommendation>, Remote>;

  /** The vertices that share the most neighbours with this one. */
  similar(key: string, options?: SimilarOptions & Call): Answer<Ranking, Remote>;

  /** The dense group around the seeds, whichever way its edges point. */
  community(
    seeds: string | readonly string[],
    options?: CommunityOptions & Call,
  ): Answer<Community, Remote>;

  /** The vertices with the most live weight. With a half-life, that is what is trending now. */
  top(options?: TopOptions & Call): Answer<ScoredKey[], Remote>;

  /** The shortest paths between two vertices that repeat no vertex. */
  paths(from: string, to: string, options?: PathsOptions & Call): Answer<Paths, Remote>;

  /** The shortest cycles through a vertex. */
  cycles(key: string, options?: CyclesOptions & Call): Answer<Cycles, Remote>;

  /** Puts, adds, renewals, deletes and expiries, as they are committed. */
  watch(options?: WatchOptions & Call): Watch;
}
