import type { Logger } from "./logger.js";

/** The store's time never goes back, so it waits for a clock that is behind its data. */
export function warnIfClockIsBehind(log: Logger, behindMs: number): void {
  if (behindMs > 0)
    log.warn({ behindMs }, "the clock is behind the data: nothing expires meanwhile");
}
