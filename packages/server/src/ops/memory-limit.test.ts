import { expect, test } from "vitest";
import { defaultMaxMemory } from "./memory-limit.js";

test.each([
  [2000, 1000],
  [0, 4000],
  [2 ** 64, 4000],
])("on a machine of 8000 with a container limit of %d, the default is %d", (container, limit) => {
  expect(defaultMaxMemory(8000, container)).toBe(limit);
});
