export interface AbortOptions {
  /** Gives up the wait: the call rejects with the signal's reason and has no effect. */
  signal?: AbortSignal;
}

class Watchers extends Set<() => void> {
  handleEvent(): void {
    for (const callback of this) callback();
  }
}

const watchersOf = new WeakMap<AbortSignal, Watchers>();

/**
 * Calls back when `signal`, not yet aborted, aborts; returns the way to stop watching. All callers
 * share one listener a signal: Node warns at eleven, and searches its list on each add and remove.
 */
export function onAbort(signal: AbortSignal, callback: () => void): () => void {
  const watchers = watchersOf.get(signal) ?? new Watchers();
  if (watchers.size === 0) {
    watchersOf.set(signal, watchers);
    signal.addEventListener("abort", watchers);
  }
  const fire = (): void => {
    stop();
    callback();
  };
  const stop = (): void => {
    if (watchers.delete(fire) && watchers.size === 0) signal.removeEventListener("abort", watchers);
  };
  watchers.add(fire);
  return stop;
}
