/** A longer delay overflows, and the timer fires at once. */
export const MAX_DELAY_MS = 2 ** 31 - 1;

export type Timer = ReturnType<typeof setTimeout>;

/** A timer that does not keep a Node process alive. */
export function backgroundTimeout(callback: () => void, delayMs: number): Timer {
  const timer = setTimeout(callback, Math.min(delayMs, MAX_DELAY_MS));
  if (typeof timer === "object") timer.unref();
  return timer;
}
