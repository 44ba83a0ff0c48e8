import type { Cancellation } from "./transport/cancellation.js";

/** The first retry is at once, as the usual cause is a connection that has just been replaced. */
const RETRY_DELAYS_MS = [0, 50, 200, 800, 2000];

export function retryPause(cancellation: Cancellation, attempt: number): Promise<void> {
  // Spread out, so that the clients of a restarted server do not all return in one instant.
  const spread = 0.75 + Math.random() / 2;
  const delayMs = RETRY_DELAYS_MS[Math.min(attempt, RETRY_DELAYS_MS.length - 1)] * spread;
  return new Promise((resolve) => {
    const timer = setTimeout(resolve, delayMs);
    cancellation.onCancel = () => resolve(clearTimeout(timer));
  });
}
