import { mustBe } from "../../api/arguments.js";
import type { RecommendRequest } from "../../api/query-requests.js";
import type { Explanation, Ranking, Recommendation } from "../../api/query-types.js";
import { checkItemCount, checkLabel } from "../../store/checks.js";
import type { Limits } from "../../store/limits.js";
import type { Store } from "../../store/store.js";
import type { VertexTest } from "../edge-picker.js";
import { AnswerBuilder } from "../explore/answer-builder.js";
import { bestFirst, type KeyAt } from "../explore/best-first.js";
import { explore, type Explorer } from "../explore/explorer.js";
import { SIDES } from "../sides.js";
import { dropKnownItems } from "./known-items.js";
import { PageRankScoring } from "./page-rank-scoring.js";
import type { Trail } from "./scoring.js";
import { ThreeStepWalk } from "./three-step-walk.js";
import { whereFilter } from "../where-filter.js";

const METHODS = {
  walk: { Scoring: ThreeStepWalk, popularityPenalty: 0.15, budget: 80_000 },
  pagerank: { Scoring: PageRankScoring, popularityPenalty: 0, budget: 200_000 },
};
/** Before a sweep, a degree has to be counted. The penalty stops growing here, to bound that. */
const MAX_POPULARITY = 1000;
const MAX_EXPLANATIONS = 100;

/**
 * `accepts` is asked about candidates, best first, until `limit` have passed. It narrows the answer
 * as the prefix does, and changes no score.
 */
export function recommend(
  store: Store,
  request: RecommendRequest,
  accepts: VertexTest | undefined = whereFilter(store, request.where),
): Ranking<Recommendation> {
  check(request, store.limits);
  const method = METHODS[request.method];
  const { labels, budget = method.budget, prefix, explain } = request;
  const power = request.popularityPenalty ?? method.popularityPenalty;
  const excluded = new Set(request.exclude);

  return explore(store, { labels, budget }, "positive", (explorer) => {
    const seeds = explorer.meet("seed", request.seeds);
    const scoring = new method.Scoring(explorer, seeds);
    const { scores } = scoring;
    const isKnown = request.includeKnown ? undefined : dropKnownItems(explorer, seeds, scores);
    const answer = new AnswerBuilder(store.limits);
    const best = bestFirst(scores, answer.limit(request.limit), explorer.keyAt, (position) => {
      const key = explorer.keyAt(position);
      if (!key.startsWith(prefix) || excluded.has(key) || isKnown?.(position)) return 0;
      if (accepts && !accepts(explorer.met.vertices[position])) return 0;
      return scores[position] / penaltyOf(explorer, position, power);
    });

    const items: Recommendation[] = best.map((at) => answer.item(explorer.keyAt(at), scores[at]));
    let index = 0;
    for (const trails of explain === 0 ? [] : scoring.trailsTo(best, explain)) {
      const penalty = penaltyOf(explorer, best[index], power);
      const strongest = trails.sort(strongestFirst(explorer.keyAt)).slice(0, explain);
      items[index++].paths = strongest.map(({ positions, sidesAt, strength }): Explanation => {
        return { ...answer.path(explorer, positions, sidesAt), strength: strength / penalty };
      });
    }
    return { items, truncated: explorer.truncated };
  });
}

function check(
  { prefix, exclude, explain, popularityPenalty }: RecommendRequest,
  limits: Limits,
): void {
  checkLabel("prefix", prefix, limits);
  checkItemCount("excluded keys", exclude.length, limits);
  if (explain > MAX_EXPLANATIONS) throw mustBe("explain", `at most ${MAX_EXPLANATIONS}`, explain);
  if (popularityPenalty !== undefined && !(popularityPenalty >= 0 && popularityPenalty <= 1)) {
    throw mustBe("popularityPenalty", "from 0 to 1", popularityPenalty);
  }
}

function penaltyOf(explorer: Explorer, position: number, power: number): number {
  return power === 0
    ? 1
    : Math.max(1, explorer.degree(position, SIDES.in, MAX_POPULARITY)) ** power;
}

/** Trails to one item differ in the vertex before it, or failing that in the one before that. */
function strongestFirst(keyAt: KeyAt): (a: Trail, b: Trail) => number {
  return (a, b) => {
    if (a.strength !== b.strength) return b.strength - a.strength;
    const back = a.positions.at(-2) === b.positions.at(-2) ? -3 : -2;
    return keyAt(a.positions.at(back)!) < keyAt(b.positions.at(back)!) ? -1 : 1;
  };
}
