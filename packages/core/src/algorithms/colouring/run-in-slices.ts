import { LanternError } from "../../lantern-error.js";
import type { Steps } from "./exact-search.js";

/** Short enough to keep a page or a server responsive, and long beside a timer's own delay. */
const SLICE_MS = 10;

/** Runs the steps, leaving room for other work, such as the timer or handler that aborts them. */
export async function runInSlices<Result>(
  steps: Steps<Result>,
  signal: AbortSignal | undefined,
): Promise<Result> {
  for (let sliceEnd = performance.now() + SLICE_MS; ;) {
    if (signal?.aborted) {
      const cause: unknown = signal.reason;
      throw cause instanceof Error && cause.name === "TimeoutError"
        ? new LanternError("DEADLINE_EXCEEDED", "the search ran out of time", { cause })
        : new LanternError("CANCELLED", "the search was aborted", { cause });
    }
    const step = steps.next();
    if (step.done) return step.value;
    if (performance.now() < sliceEnd) continue;
    await new Promise((resolve) => setTimeout(resolve));
    sliceEnd = performance.now() + SLICE_MS;
  }
}
