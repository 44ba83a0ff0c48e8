import type { Store } from "../store/store.js";

const IDLE_MS = 250;
/** A few milliseconds of work, after which other tasks get their turn. */
const SLICE_UNITS = 10_000;

/**
 * Sweeps a store in the background until the result is called. It keeps neither the process nor
 * the store alive, so a store that nobody closes is still collected.
 */
export function startSweepTimer(store: Store): () => void {
  return sweepWeakly(new WeakRef(store));
}

function sweepWeakly(reference: WeakRef<Store>): () => void {
  let timer: ReturnType<typeof setTimeout>;
  const schedule = (delayMs: number): void => {
    timer = setTimeout(tick, delayMs);
    (timer as { unref?: () => void }).unref?.();
  };
  const tick = (): void => {
    const store = reference.deref();
    if (store !== undefined) schedule(sweepNow(store, SLICE_UNITS) ? 0 : IDLE_MS);
  };
  schedule(IDLE_MS);
  return () => clearTimeout(timer);
}

/** For a store with no journal: moves its time on, then sweeps. Returns whether work remains. */
export function sweepNow(store: Store, units: number): boolean {
  store.apply({ timeMs: store.now(), commands: [] });
  return store.sweep(units);
}
