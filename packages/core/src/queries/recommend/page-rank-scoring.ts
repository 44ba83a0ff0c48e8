import { IndexHeap } from "../../collections/index-heap.js";
import { type Explorer, SAMPLE_EDGES } from "../explore/explorer.js";
import { PageRankPush, RESTART } from "../explore/page-rank-push.js";
import { SIDES } from "../sides.js";
import { ABSENT } from "../vertex-set.js";
import type { Scoring, Trail } from "./scoring.js";

const TOLERANCE = 1e-6;

/** An item's trails are the likeliest walk from a seed to it through each of its neighbours. */
export class PageRankScoring implements Scoring {
  readonly scores: Float64Array;
  readonly #explorer: Explorer;
  readonly #seeds: number[];
  readonly #push: PageRankPush;

  constructor(explorer: Explorer, seeds: number[]) {
    this.#explorer = explorer;
    this.#seeds = seeds;
    this.#push = new PageRankPush(explorer, SAMPLE_EDGES);
    this.scores = this.#push.run(seeds, TOLERANCE);
  }

  *trailsTo(items: number[]): Iterable<Trail[]> {
    const { chances, parents } = this.#likeliestWalks();
    const arrivals = new Map(items.map((item) => [item, [] as { from: number; chance: number }[]]));
    for (let from = 0; from < chances.length; from++) {
      this.#eachStep(from, chances[from], (to, chance) => arrivals.get(to)?.push({ from, chance }));
    }
    for (const [item, ways] of arrivals) {
      const trails = ways.map(({ from, chance }) => {
        const positions = [item];
        for (let at = from; at !== ABSENT; at = parents[at]) positions.push(at);
        return {
          positions: positions.reverse(),
          sidesAt: () => SIDES.both,
          strength: RESTART * chance,
        };
      });
      yield trails.filter(({ positions }) => positions.indexOf(item) === positions.length - 1);
    }
  }

  /** Dijkstra's search. Each step lowers the chance, so all that tie for a parent come before it. */
  #likeliestWalks(): { chances: Float64Array; parents: Int32Array } {
    const { met, keyAt } = this.#explorer;
    const chances = new Float64Array(met.size);
    const parents = new Int32Array(met.size).fill(ABSENT);
    const heap = new IndexHeap(met.size);
    for (const seed of this.#seeds) heap.set(seed, -(chances[seed] = 1 / this.#seeds.length));
    while (heap.size > 0) {
      const from = heap.pop();
      this.#eachStep(from, chances[from], (to, chance) => {
        if (chance < chances[to] || chance >= chances[from]) return;
        if (chance > chances[to]) heap.set(to, -(chances[to] = chance));
        else if (keyAt(parents[to]) < keyAt(from)) return;
        parents[to] = from;
      });
    }
    return { chances, parents };
  }

  #eachStep(from: number, chance: number, visit: (to: number, chance: number) => void): void {
    const { fars, weights } = this.#explorer.rows;
    const { start, end } = this.#push.steps[from] ?? { start: 0, end: 0 };
    for (let row = start; row < end; row++) {
      const onward = chance * (1 - RESTART) * weights[row];
      if (onward > 0) visit(fars[row], onward);
    }
  }
}
