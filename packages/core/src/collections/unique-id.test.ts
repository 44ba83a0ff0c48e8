import { afterEach, expect, test, vi } from "vitest";
import { uniqueId } from "./index.js";

afterEach(() => vi.useRealTimers());

test("starts with the time in base 32, after any prefix", () => {
  vi.setSystemTime(32 ** 8 + 10 * 32 + 31);
  expect(uniqueId("job")).toMatch(/^job-01000000AZ[0-9A-HJKMNP-TV-Z]{16}$/);
});

test("ids are distinct and ascending, within a millisecond and when the clock steps back", () => {
  const ids = [2e12, 2e12 + 1, 2e12 - 5000].flatMap((now) => {
    vi.setSystemTime(now);
    return Array.from({ length: 2000 }, () => uniqueId());
  });
  expect([...new Set(ids)].sort()).toEqual(ids);
});
