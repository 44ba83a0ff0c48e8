// Grows a group from the seeds in order of personalised PageRank for each unit of edge weight, and
// stops where the least weight would leave it.
//
// Conductance here is cut over volume, as a local search cannot know the volume of the rest. That
// is lowest for a whole component, so the first clear minimum is taken, and not the lowest.
import type { CommunityRequest } from "../api/query-requests.js";
import type { Community } from "../api/query-types.js";
import type { Store } from "../store/store.js";
import { AnswerBuilder } from "./explore/answer-builder.js";
import { bestFirst, byScore } from "./explore/best-first.js";
import { ExactSum } from "./explore/exact-sum.js";
import { explore, type Explorer } from "./explore/explorer.js";
import { PageRankPush, type Steps } from "./explore/page-rank-push.js";

const DEFAULT_MAX_SIZE = 100;
/** A minimum is clear if the group keeps most of its weight, and growing it is this much worse. */
const MAX_CLEAR_CONDUCTANCE = 0.5;
const CLEAR_RISE = 1.2;

const sum = new ExactSum();

export function community(store: Store, request: CommunityRequest): Community {
  return explore(store, request, "positive", (explorer) => {
    const answer = new AnswerBuilder(store.limits);
    const maxSize = answer.limit(request.maxSize ?? DEFAULT_MAX_SIZE);
    const seeds = explorer.meet("seed", request.seeds);
    const push = new PageRankPush(explorer, Infinity);
    const scores = push.run(seeds, toleranceFor(maxSize));
    const sweep = new Sweep(explorer, push.steps);

    const density = scores.map((score, at) => (push.steps[at] ? score / sweep.volumeOf(at) : 0));
    for (const seed of seeds) density[seed] = 0;
    const order = [...seeds, ...bestFirst(density, maxSize - seeds.length, explorer.keyAt)];
    const members = order.slice(0, sweep.bestSize(order, seeds.length));
    const conductance = sweep.conductanceOf(members);
    members.sort(byScore(scores, explorer.keyAt));
    return {
      members: members.map((position) => answer.item(explorer.keyAt(position), scores[position])),
      conductance,
      truncated: explorer.truncated,
    };
  });
}

/** Fine enough to reach members that have a few hundred edges each. */
function toleranceFor(maxSize: number): number {
  return Math.max(1e-6, Math.min(1e-5, 1e-3 / maxSize));
}

class Sweep {
  readonly #explorer: Explorer;
  readonly #steps: (Steps | undefined)[];
  readonly #heaviest: number;
  readonly #isMember: Uint8Array;

  constructor(explorer: Explorer, steps: (Steps | undefined)[]) {
    this.#explorer = explorer;
    this.#steps = steps;
    this.#heaviest = steps.reduce(
      (most, each) => Math.max(most, each?.heaviest ?? 0),
      Number.MIN_VALUE,
    );
    this.#isMember = new Uint8Array(steps.length);
  }

  /** In units of the heaviest edge seen, so that no total overflows. */
  volumeOf(position: number): number {
    const steps = this.#steps[position];
    return steps ? (steps.heaviest / this.#heaviest) * steps.relativeVolume : 0;
  }

  /** How many of `order` to take, and no fewer than `least`. */
  bestSize(order: number[], least: number): number {
    let best = { size: least, conductance: Infinity };
    let volume = 0;
    let cut = 0;
    this.#isMember.fill(0);
    for (const [index, position] of order.entries()) {
      // Its edges to members stop being cut, and the others start.
      cut += this.volumeOf(position) * (2 * this.#shareLeaving(position) - 1);
      volume += this.volumeOf(position);
      this.#isMember[position] = 1;
      if (index + 1 < least) continue;
      const conductance = Math.max(0, cut) / volume;
      const isClear = best.conductance <= MAX_CLEAR_CONDUCTANCE;
      if (conductance < best.conductance) best = { size: index + 1, conductance };
      else if (isClear && conductance > CLEAR_RISE * best.conductance) break;
    }
    return best.size;
  }

  /** From scratch, since the running cut gathers rounding errors and would miss an exact 0. */
  conductanceOf(members: number[]): number {
    this.#isMember.fill(0);
    for (const position of members) this.#isMember[position] = 1;
    let volume = 0;
    let cut = 0;
    for (const position of members) {
      cut += this.volumeOf(position) * this.#shareLeaving(position);
      volume += this.volumeOf(position);
    }
    return volume === 0 ? 0 : Math.min(1, cut / volume);
  }

  #shareLeaving(position: number): number {
    const { fars, weights } = this.#explorer.rows;
    const { start, end } = this.#steps[position] ?? { start: 0, end: 0 };
    sum.clear();
    for (let row = start; row < end; row++)
      if (this.#isMember[fars[row]] === 0) sum.add(weights[row]);
    return sum.value;
  }
}
