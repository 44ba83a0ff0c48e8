// Personalised PageRank by forward push (Andersen, Chung and Lang, 2006), over edges taken either
// way. A vertex keeps a share of what reaches it and passes on the rest, for as long as it holds
// more than a threshold for each of its edges. So the work depends on the tolerance, not the graph.
//
// Mass is counted in whole units, whose sums are exact, and all the vertices that are due push
// together. So no order of rows or positions can change a score. The threshold falls in stages,
// which spends the budget on the vertices that matter most first.
import { SIDES } from "../sides.js";
import { byScore } from "./best-first.js";
import { ExactSum } from "./exact-sum.js";
import type { Explorer } from "./explorer.js";

/** The chance, at each step, that the walker goes back to a seed. */
export const RESTART = 0.15;
const UNITS = 2 ** 50;
const FIRST_THRESHOLD = 2 ** -8;
const STAGE_FACTOR = 4;

const sum = new ExactSum();

/** The rows of a vertex that was read. Their weights have become the chances of each step. */
export interface Steps {
  start: number;
  end: number;
  /** The vertex's edges weigh `heaviest × relativeVolume` in all, which may be too large to hold. */
  heaviest: number;
  relativeVolume: number;
}

export class PageRankPush {
  /** By position. */
  readonly steps: (Steps | undefined)[] = [];
  readonly #explorer: Explorer;
  readonly #fan: number;
  readonly #kept: number[] = [];
  readonly #held: number[] = [];
  /** The last round in which each vertex was given something. */
  readonly #givenIn: number[] = [];
  #round = 0;

  /** Of a vertex with more than `fan` edges, only the heaviest are followed. */
  constructor(explorer: Explorer, fan: number) {
    this.#explorer = explorer;
    this.#fan = fan;
  }

  /** Returns the scores by position. Each falls short by at most `tolerance` for each of its edges. */
  run(seeds: number[], tolerance: number): Float64Array {
    this.#makeRoom();
    for (const seed of seeds) this.#held[seed] = Math.floor(UNITS / seeds.length);
    this.#pushAll(seeds);
    for (let threshold = FIRST_THRESHOLD; ; threshold /= STAGE_FACTOR) {
      const unitsPerEdge = Math.max(threshold, tolerance) * UNITS;
      let given = this.#held.map((_, position) => position);
      while (given.length > 0) {
        given = this.#pushAll(given.filter((position) => this.#isDue(position, unitsPerEdge)));
      }
      if (threshold <= tolerance) break;
    }
    return Float64Array.from(this.#kept, (kept, at) => (kept + RESTART * this.#held[at]) / UNITS);
  }

  #isDue(position: number, unitsPerEdge: number): boolean {
    const affordable = Math.floor(this.#held[position] / unitsPerEdge);
    if (affordable === 0) return false;
    const steps = this.steps[position];
    if (steps) return steps.end - steps.start <= affordable;
    if (this.#explorer.truncated) return false;
    return (
      affordable >= this.#fan ||
      this.#explorer.degree(position, SIDES.both, affordable + 1) <= affordable
    );
  }

  /** Returns the vertices that were given something. */
  #pushAll(due: number[]): number[] {
    const explorer = this.#explorer;
    const held = this.#held;
    const unread = due.filter((position) => this.steps[position] === undefined);
    for (const position of unread.sort(byScore(held, explorer.keyAt))) {
      if (!explorer.truncated) this.#read(position);
    }

    const pushing = due.filter((position) => this.steps[position] !== undefined);
    const passed = pushing.map((position) => {
      const units = held[position];
      held[position] = 0;
      this.#kept[position] += RESTART * units;
      return (1 - RESTART) * units;
    });
    const { fars, weights } = explorer.rows;
    const givenIn = this.#givenIn;
    const round = ++this.#round;
    const given: number[] = [];
    for (let index = 0; index < pushing.length; index++) {
      const { start, end } = this.steps[pushing[index]]!;
      const units = passed[index];
      for (let row = start; row < end; row++) {
        const far = fars[row];
        held[far] += Math.floor(units * weights[row]);
        if (givenIn[far] === round) continue;
        givenIn[far] = round;
        given.push(far);
      }
    }
    return given;
  }

  #read(position: number): void {
    const explorer = this.#explorer;
    const start = explorer.rows.count;
    explorer.read(position, SIDES.both, this.#fan);
    this.#makeRoom();
    const { fars, weights } = explorer.rows;
    let end = start;
    let heaviest = 0;
    for (let row = start; row < explorer.rows.count; row++) {
      if (fars[row] === position) continue;
      heaviest = Math.max(heaviest, weights[row]);
      fars[end] = fars[row];
      weights[end++] = weights[row];
    }
    explorer.rows.count = end;
    // A read that the budget left empty says nothing about the vertex.
    if (end === start && explorer.truncated) return;
    sum.clear();
    for (let row = start; row < end; row++) sum.add((weights[row] /= heaviest));
    const relativeVolume = sum.value;
    for (let row = start; row < end; row++) weights[row] /= relativeVolume;
    this.steps[position] = { start, end, heaviest, relativeVolume };
  }

  #makeRoom(): void {
    while (this.steps.length < this.#explorer.met.size) {
      this.steps.push(undefined);
      this.#kept.push(0);
      this.#held.push(0);
      this.#givenIn.push(0);
    }
  }
}
