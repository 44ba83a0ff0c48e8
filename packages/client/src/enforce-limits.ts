import { LanternError } from "@lantern/core/internal/api";
import { abortError } from "./errors.js";
import { backgroundTimeout } from "./timers.js";

interface Limits {
  signal: AbortSignal | undefined;
  timeoutMs: number;
  /** What the error says if the time runs out. */
  lateness: string;
}

/**
 * For a call outside the queue of batches: hands `onStop` the error when its signal aborts or its
 * time runs out. Throws if the signal has aborted already. Returns what to call once it is over.
 */
export function enforceLimits(
  { signal, timeoutMs, lateness }: Limits,
  onStop: (error: LanternError) => void,
): () => void {
  if (signal?.aborted) throw abortError(signal);
  const onAbort = (): void => onStop(abortError(signal!));
  const onTimeout = (): void => onStop(new LanternError("DEADLINE_EXCEEDED", lateness));
  const timer = timeoutMs === Infinity ? undefined : backgroundTimeout(onTimeout, timeoutMs);
  signal?.addEventListener("abort", onAbort);
  return () => {
    clearTimeout(timer);
    signal?.removeEventListener("abort", onAbort);
  };
}
