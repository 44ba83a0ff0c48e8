import type { EventEmitter } from "node:events";

/** Resolves at the first of the events, or when `signal` aborts, and leaves no listener behind. */
export function firstEvent(
  emitter: EventEmitter,
  names: readonly string[],
  signal: AbortSignal,
): Promise<void> {
  if (signal.aborted) return Promise.resolve();
  return new Promise((resolve) => {
    const done = (): void => {
      for (const name of names) emitter.off(name, done);
      signal.removeEventListener("abort", done);
      resolve();
    };
    for (const name of names) emitter.on(name, done);
    signal.addEventListener("abort", done);
  });
}
