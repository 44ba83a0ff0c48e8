/** A longer delay overflows, and the timer fires at once. */
const MAX_DELAY_MS = 2 ** 31 - 1;

export type Timer = ReturnType<typeof setTimeout>;

/** A timer that does not keep a Node process alive. */
export function backgroundTimeout(callback: () => void, delayMs: number): Timer {
  const timer = setTimeout(callback, Math.min(delayMs, MAX_DELAY_MS));
  if (typeof timer === "object") timer.unref();
  return timer;
}

/** In Node, resolves once what has been given to a socket is written. A browser sends by itself. */
export function nextTurn(): Promise<void> {
  return new Promise((resolve) => {
    if (typeof setImmediate === "function") setImmediate(resolve);
    else queueMicrotask(resolve);
  });
}
