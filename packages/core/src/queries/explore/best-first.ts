/** What `refine` returns when it can score no more. Those already scored are still ranked. */
export const GIVE_UP = -1;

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
  const heap = new Int32Array(scores.length);
  let size = 0;
  for (let position = 0; position < scores.length; position++) {
    if (scores[position] > 0) heap[size++] = position;
  }
  for (let node = (size >>> 1) - 1; node >= 0; node--) sink(heap, size, node, scores, keyAt);

  const isRefined = refine && new Uint8Array(scores.length);
  const best: number[] = [];
  while (size > 0 && best.length < limit) {
    const top = heap[0];
    if (isRefined === undefined || isRefined[top] === 1) {
      best.push(top);
      heap[0] = heap[--size];
    } else {
      const score = refine!(top);
      if (score === GIVE_UP) {
        const scored = [...heap.subarray(0, size)].filter((position) => isRefined[position] === 1);
        return [...best, ...scored.sort(byScore(scores, keyAt))].slice(0, limit);
      }
      isRefined[top] = 1;
      scores[top] = score;
      if (score <= 0) heap[0] = heap[--size];
    }
    sink(heap, size, 0, scores, keyAt);
  }
  return best;
}

function sink(
  heap: Int32Array,
  size: number,
  node: number,
  scores: Float64Array,
  keyAt: KeyAt,
): void {
  const sinking = heap[node];
  for (let child = 2 * node + 1; child < size; node = child, child = 2 * node + 1) {
    if (child + 1 < size && beats(heap[child + 1], heap[child], scores, keyAt)) child++;
    if (!beats(heap[child], sinking, scores, keyAt)) break;
    heap[node] = heap[child];
  }
  heap[node] = sinking;
}

function beats(position: number, other: number, scores: Float64Array, keyAt: KeyAt): boolean {
  const score = scores[position];
  return score === scores[other] ? keyAt(position) < keyAt(other) : score > scores[other];
}
