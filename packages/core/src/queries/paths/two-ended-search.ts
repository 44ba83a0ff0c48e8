// Copies the graph around two vertices, a level at a time, from whichever end has fewer edges next.
//
// Invariant: every path from the source to the target of at most `reach` hops lies wholly in the
// copy, as each of its edges either leaves a vertex read from the source's end or enters one read
// from the target's.
import type { Direction } from "../../api/types.js";
import type { Side } from "../../store/port-table.js";
import type { Explorer } from "../explore/explorer.js";
import { SIDES } from "../sides.js";

const OPPOSITE = { out: "in", in: "out", both: "both" } as const;
const NO_EDGE = -1;
const UNSEEN = -1;

interface End {
  sides: readonly Side[];
  /** By position: hops from this end. Vertices closer than `radius` have been read. */
  depths: number[];
  frontier: number[];
  radius: number;
}

/** The vertices and edges that a path of at most some length could use. */
export interface Corridor {
  /** Hops to the target. */
  distances: Map<number, number>;
  /** In key order. */
  successors: Map<number, number[]>;
  /** Whether a greater length would add nothing to it. */
  isComplete: boolean;
}

export class TwoEndedSearch {
  readonly #explorer: Explorer;
  readonly #target: number;
  readonly #forward: End;
  readonly #backward: End;
  /** The edges into each position, as linked lists through the two columns after this. */
  readonly #lastInto: number[] = [];
  readonly #earlierInto: number[] = [];
  readonly #tails: number[] = [];
  #haveMet = false;

  constructor(explorer: Explorer, source: number, target: number, direction: Direction) {
    this.#explorer = explorer;
    this.#target = target;
    this.#forward = { sides: SIDES[direction], depths: [], frontier: [source], radius: 0 };
    this.#backward = {
      sides: SIDES[OPPOSITE[direction]],
      depths: [],
      frontier: [target],
      radius: 0,
    };
    this.#makeRoom();
    this.#forward.depths[source] = this.#backward.depths[target] = 0;
  }

  /** Once one end has nowhere left to go, the copy holds every path. */
  get reach(): number {
    const isExhausted = this.#forward.frontier.length === 0 || this.#backward.frontier.length === 0;
    return isExhausted ? Infinity : this.#forward.radius + this.#backward.radius;
  }

  /** False if there is no path within `reach`. */
  get haveMet(): boolean {
    return this.#haveMet;
  }

  /** Adds one to `reach`, or returns false if the budget cannot pay for it. */
  widen(): boolean {
    const explorer = this.#explorer;
    const end = this.#cheaperEnd();
    if (end === undefined) return explorer.spend(Infinity);
    const isForward = end === this.#forward;
    const other = isForward ? this.#backward : this.#forward;
    const next: number[] = [];
    for (const near of end.frontier) {
      explorer.rows.count = 0;
      explorer.read(near, end.sides);
      this.#makeRoom();
      for (let row = 0; row < explorer.rows.count; row++) {
        const far = explorer.rows.fars[row];
        const otherDepth = other.depths[far];
        if (otherDepth !== UNSEEN) this.#haveMet = true;
        // If the other end has read that vertex, it has this edge already.
        if (otherDepth === UNSEEN || otherDepth === other.radius) {
          this.#addEdge(isForward ? near : far, isForward ? far : near);
        }
        if (end.depths[far] !== UNSEEN) continue;
        end.depths[far] = end.radius + 1;
        next.push(far);
      }
    }
    end.frontier = next;
    end.radius++;
    return true;
  }

  /** `hops` must be within `reach`. Gives `undefined` if the budget runs out. */
  corridor(hops: number): Corridor | undefined {
    const { depths, radius, frontier } = this.#forward;
    const unseenDepth = frontier.length === 0 ? Infinity : radius + 1;
    const distances = new Map([[this.#target, 0]]);
    const successors = new Map<number, number[]>();
    let isComplete = this.reach === Infinity;
    let examined = 0;
    // A map's loop also visits what is added during it, which makes this a breadth-first search.
    for (const [head, distance] of distances) {
      for (let edge = this.#lastInto[head]; edge !== NO_EDGE; edge = this.#earlierInto[edge]) {
        examined++;
        const tail = this.#tails[edge];
        const shortest = (depths[tail] === UNSEEN ? unseenDepth : depths[tail]) + 1 + distance;
        if (shortest > hops) {
          isComplete &&= shortest === Infinity;
          continue;
        }
        if (!distances.has(tail)) distances.set(tail, distance + 1);
        if (successors.get(tail)?.push(head) === undefined) successors.set(tail, [head]);
      }
    }
    const { keyAt } = this.#explorer;
    for (const heads of successors.values()) heads.sort((a, b) => (keyAt(a) < keyAt(b) ? -1 : 1));
    return this.#explorer.spend(examined) ? { distances, successors, isComplete } : undefined;
  }

  /** Counts both ends to a rising bound, so that a hub at one costs no more than the other end. */
  #cheaperEnd(): End | undefined {
    const { budgetLeft } = this.#explorer;
    for (let bound = 256; ; bound *= 8) {
      const atMost = Math.min(bound, budgetLeft + 1);
      const forward = this.#edgesNext(this.#forward, atMost);
      const backward = this.#edgesNext(this.#backward, forward);
      if (backward < forward) return this.#backward;
      if (forward < atMost) return this.#forward;
      if (atMost > budgetLeft) return undefined;
    }
  }

  #edgesNext({ frontier, sides }: End, atMost: number): number {
    let edges = 0;
    for (let index = 0; index < frontier.length && edges < atMost; index++) {
      edges += this.#explorer.degree(frontier[index], sides, atMost - edges);
    }
    return edges;
  }

  #addEdge(tail: number, head: number): void {
    this.#earlierInto.push(this.#lastInto[head]);
    this.#lastInto[head] = this.#tails.push(tail) - 1;
  }

  #makeRoom(): void {
    while (this.#lastInto.length < this.#explorer.met.size) {
      this.#lastInto.push(NO_EDGE);
      this.#forward.depths.push(UNSEEN);
      this.#backward.depths.push(UNSEEN);
    }
  }
}
