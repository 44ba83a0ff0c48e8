import type { Cancellation } from "./transport/cancellation.js";

/** The first retry is at once, as the usual cause is a connection that has just been replaced. */
const RETRY_DELAYS_MS = [0, 50, 200, 800, 2000];

/** When the attempt that followed each call's last pause began. */
const attemptStartsMs = new WeakMap<Cancellation, number>();

/**
 * The delays are between the starts of attempts. A node holds a write while its cluster elects a
 * leader, and a pause on top of that would only keep the client away when the leader comes.
 */
export function retryPause(cancellation: Cancellation, attempt: number): Promise<void> {
  // Spread out, so that the clients of a restarted server do not all return in one instant.
  const spread = 0.75 + Math.random() / 2;
  const delayMs = RETRY_DELAYS_MS[Math.min(attempt, RETRY_DELAYS_MS.length - 1)] * spread;
  const nowMs = performance.now();
  const startMs = Math.max(nowMs, (attemptStartsMs.get(cancellation) ?? nowMs) + delayMs);
  attemptStartsMs.set(cancellation, startMs);
  return new Promise((resolve) => {
    const timer = setTimeout(resolve, startMs - nowMs);
    cancellation.onCancel = () => resolve(clearTimeout(timer));
  });
}
