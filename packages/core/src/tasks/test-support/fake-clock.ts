import { afterEach, beforeEach, expect, vi } from "vitest";

/** Fakes the clock for a file's tests, and fails any that leaves a timer behind. */
export function useFakeClock() {
  beforeEach(() => void vi.useFakeTimers({ now: 0 }));
  afterEach(() => {
    const left = vi.getTimerCount();
    vi.useRealTimers();
    expect(left, "timers left").toBe(0);
  });
}

export const pass = (ms) => vi.advanceTimersByTimeAsync(ms);

/** A wait that ignores every signal. */
export const deafWait = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

export const fail = (message) => () => {
  throw new Error(message);
};
