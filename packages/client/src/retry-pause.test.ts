import { expect, onTestFinished, test, vi } from "vitest";
import { retryPause } from "./retry-pause.js";
import { Cancellation } from "./transport/cancellation.js";

test("the time that an attempt took counts towards the pause after it", async () => {
  vi.useFakeTimers();
  vi.spyOn(Math, "random").mockReturnValue(0.5);
  onTestFinished(() => void vi.useRealTimers().restoreAllMocks());
  const cancellation = new Cancellation();
  const pausesMs = [];
  for (const [attempt, tookMs] of [0, 0, 0, 300, 2500, 0].entries()) {
    await vi.advanceTimersByTimeAsync(tookMs);
    const startMs = performance.now();
    await Promise.all([retryPause(cancellation, attempt), vi.runAllTimersAsync()]);
    pausesMs.push(performance.now() - startMs);
  }
  expect(pausesMs).toEqual([0, 50, 200, 500, 0, 2000]);
});
