// Decides how much each peer's items count.
//
// If each voted by its overlap with the seeds, fifty peers who all have the same hits would drown
// the one who shares something rare. So the votes are a ridge regression of the seeds' items on the
// peers' items: (X Xᵀ + λI) votes = overlaps, where X has a row for each peer. That is the dual of
// the regression that item-to-item models such as EASE solve offline for the whole graph. Here it
// covers only the peers, and a few steps of conjugate gradients are near enough.

const STEPS = 3;
/** A peer that the fit has no use for keeps this much of a plain vote, so its items still rank. */
const LEAST_VOTE = 1 / 64;
/**
 * Adding this and taking it away rounds a term to a multiple of 2^-32. The terms are below 2^7 and
 * a row has at most 2^10, so their sum is exact, and the same in any order.
 */
const ROUNDER = 1.5 * 2 ** 20;

/** X, whose row `peer` runs from `starts[peer]` to `starts[peer + 1]`. */
export interface PeerRows {
  starts: number[];
  fars: Int32Array;
  weights: Float64Array;
}

/**
 * Returns votes that add up to 1, and leaves each row's weights as shares of its heaviest.
 * `scratch` has a cell for each position.
 */
export function fitVotes(rows: PeerRows, overlaps: number[], scratch: Float64Array): number[] {
  const trace = total(overlaps.map((_, peer) => normalize(rows, peer)));
  // Relative to the peers' size, so that it suits baskets of three and histories of a thousand.
  const ridge = Math.max(1, trace / overlaps.length);
  const target = scaledToOne(overlaps);
  const votes = target.map(() => 0);
  let residual = target;
  let direction = target;
  for (let step = 0; step < STEPS; step++) {
    const before = dot(residual, residual);
    // With few peers the fit is soon exact, and all that is left is rounding.
    if (before < 1e-12) break;
    const unit = scaledToOne(direction);
    spread(rows, unit, scratch);
    const image = unit.map((own, peer) => gather(rows, peer, scratch) + ridge * own);
    const length = dot(residual, unit) / dot(unit, image);
    unit.forEach((own, peer) => (votes[peer] += length * own));
    residual = residual.map((left, peer) => left - length * image[peer]);
    const carried = dot(residual, residual) / before;
    direction = direction.map((own, peer) => residual[peer] + carried * own);
  }
  const kept = votes.map((vote, peer) =>
    Math.max(vote, (LEAST_VOTE * target[peer]) / (trace + ridge)),
  );
  const keptTotal = total(kept);
  return kept.map((vote) => vote / keptTotal);
}

/** Sets `totals` to Xᵀ votes. Each cell is added to peer by peer, so in a fixed order. */
export function spread(
  { starts, fars, weights }: PeerRows,
  votes: number[],
  totals: Float64Array,
): void {
  totals.fill(0);
  for (let peer = 0; peer < votes.length; peer++) {
    const vote = votes[peer];
    const end = starts[peer + 1];
    for (let row = starts[peer]; row < end; row++) totals[fars[row]] += vote * weights[row];
  }
}

function gather({ starts, fars, weights }: PeerRows, peer: number, totals: Float64Array): number {
  const end = starts[peer + 1];
  let sum = 0;
  for (let row = starts[peer]; row < end; row++) {
    sum += weights[row] * totals[fars[row]] + ROUNDER - ROUNDER;
  }
  return sum;
}

/** Scales a row so that its heaviest weight is 1, and returns the sum of its squares. */
function normalize({ starts, weights }: PeerRows, peer: number): number {
  const start = starts[peer];
  const end = starts[peer + 1];
  let row = start;
  while (row < end && weights[row] === 1) row++;
  if (row === end) return end - start;

  let heaviest = 0;
  for (row = start; row < end; row++) if (weights[row] > heaviest) heaviest = weights[row];
  let sum = 0;
  for (row = start; row < end; row++) {
    weights[row] /= heaviest;
    sum += weights[row] * weights[row] + ROUNDER - ROUNDER;
  }
  return sum;
}

function scaledToOne(vector: number[]): number[] {
  const largest = Math.max(...vector.map(Math.abs));
  return vector.map((value) => value / largest);
}

function dot(a: number[], b: number[]): number {
  return a.reduce((sum, value, index) => sum + value * b[index], 0);
}

function total(values: number[]): number {
  return values.reduce((sum, value) => sum + value, 0);
}
