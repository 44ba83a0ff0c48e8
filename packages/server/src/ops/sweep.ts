import { sleep } from "@lantern/core/tasks";
import { setImmediate } from "node:timers/promises";
import type { ServiceContext } from "../services/service-context.js";

const PERIOD_MS = 100;
const SLICE_MS = 3;
/** Well under a millisecond's worth, so that a slice ends on time. */
const UNITS_PER_STEP = 1000;
/** A journal that refuses entries, as on a full disk, is not asked ten times a second. */
const RETRY_MS = 1000;

/** Frees what has expired, in slices short enough to go unnoticed, until `signal` aborts. */
export async function sweepUntilStopped(
  context: ServiceContext,
  signal: AbortSignal,
): Promise<void> {
  const { store, journal, log } = context;
  for (let isFailing = false; ;) {
    await sleep(isFailing ? RETRY_MS : PERIOD_MS, { signal });
    if (!store.hasDue()) continue;
    try {
      // The store frees only what the journal's time has passed.
      await journal.append([], { signal });
      isFailing = false;
    } catch (err) {
      if (!isFailing && !signal.aborted) log.warn({ err }, "the sweep cannot move time on");
      isFailing = true;
    }
    while (sweepSlice(context)) await setImmediate(undefined, { signal });
  }
}

/** Returns whether more remains. */
function sweepSlice({ store }: ServiceContext): boolean {
  const stopAtMs = performance.now() + SLICE_MS;
  while (store.sweep(UNITS_PER_STEP)) if (performance.now() >= stopAtMs) return true;
  return false;
}
