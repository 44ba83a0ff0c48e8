/** What `refine` returns when it can score no more. Those already scored are still ranked. */
export const GIVE_UP = -1;
/** Most scores are far below the best, and many of those tie, so they join the heap only if need be. */
const TIERS = [1 / 4, 1 / 16, 1 / 256, 0];

export type KeyAt = (position: number) => string;

/** Sorts positions by score, highest first, and then by key. */
export function byScore(scores: ArrayLike<number>, keyAt: KeyAt): (a: number, b: number) => number {
  return (a, b) =>
    (scores[a] === scores[b] ? keyAt(a) < keyAt(b) : scores[a] > scores[b]) ? -1 : 1;
}

/**
 * The `limit` best positions whose score is above 0, in the order of `byScore`.
 *
 * With `refine`, `scores` holds upper bounds. Each is replaced by the true score, or by 0 to reject
 * it, only once it reaches the top, so most never are. The order of those calls is as fixed as the
 * order of the result.
 */
export function bestFirst(
  scores: Float64Array,
  limit: number,
  keyAt: KeyAt,
  refine?: (position: number) => number,
): number[] {
  const heap = new TieredHeap(scores, keyAt);
  const refined = new Set<number>();
  const best: number[] = [];
  while (best.length < limit && heap.hasMore()) {
    const { top } = heap;
    if (refine === undefined || refined.delete(top)) {
      best.push(top);
      heap.pop();
      continue;
    }
    const score = refine(top);
    if (score === GIVE_UP)
      return [...best, ...[...refined].sort(byScore(scores, keyAt))].slice(0, limit);
    scores[top] = score;
    if (score > 0) {
      refined.add(top);
      heap.sink(0);
    } else {
      heap.pop();
    }
  }
  return best;
}

class TieredHeap {
  readonly #scores: Float64Array;
  readonly #keyAt: KeyAt;
  /** The heap is at the front, and those that wait to join it are from `#firstWaiting` on. */
  readonly #positions: Int32Array;
  readonly #highest: number;
  #size = 0;
  #firstWaiting: number;
  #tier = 0;
  /** All that wait are below this. */
  #floor = Infinity;

  constructor(scores: Float64Array, keyAt: KeyAt) {
    this.#scores = scores;
    this.#keyAt = keyAt;
    const positions = (this.#positions = new Int32Array(scores.length));
    let first = scores.length;
    let highest = 0;
    for (let position = 0; position < scores.length; position++) {
      if (scores[position] > 0) positions[--first] = position;
      if (scores[position] > highest) highest = scores[position];
    }
    this.#firstWaiting = first;
    this.#highest = Math.min(highest, Number.MAX_VALUE);
  }

  get top(): number {
    return this.#positions[0];
  }

  /** Must be asked before `top` is read. */
  hasMore(): boolean {
    while (
      this.#tier < TIERS.length &&
      (this.#size === 0 || this.#scores[this.top] < this.#floor)
    ) {
      this.#admit((this.#floor = this.#highest * TIERS[this.#tier++]));
    }
    return this.#size > 0;
  }

  pop(): void {
    this.#positions[0] = this.#positions[--this.#size];
    this.sink(0);
  }

  sink(node: number): void {
    const heap = this.#positions;
    const size = this.#size;
    const sinking = heap[node];
    for (let child = 2 * node + 1; child < size; node = child, child = 2 * node + 1) {
      if (child + 1 < size && this.#beats(heap[child + 1], heap[child])) child++;
      if (!this.#beats(heap[child], sinking)) break;
      heap[node] = heap[child];
    }
    heap[node] = sinking;
  }

  #admit(floor: number): void {
    const positions = this.#positions;
    const scores = this.#scores;
    for (let index = this.#firstWaiting; index < positions.length; index++) {
      const position = positions[index];
      if (scores[position] < floor) continue;
      positions[index] = positions[this.#firstWaiting++];
      positions[this.#size++] = position;
    }
    for (let node = (this.#size >>> 1) - 1; node >= 0; node--) this.sink(node);
  }

  #beats(position: number, other: number): boolean {
    const score = this.#scores[position];
    const otherScore = this.#scores[other];
    return score === otherScore ? this.#keyAt(position) < this.#keyAt(other) : score > otherScore;
  }
}
