/** The nearest-rank percentile; `fraction` runs from 0 to 1. */
export function percentile(samples: ArrayLike<number>, fraction: number): number {
  const sorted = Float64Array.from(samples).sort();
  return sorted[Math.max(0, Math.ceil(fraction * sorted.length) - 1)];
}

export function median(samples: ArrayLike<number>): number {
  return percentile(samples, 0.5);
}
