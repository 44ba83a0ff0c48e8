import { expect, test } from "vitest";
import { nodeAddresses } from "./node-addresses.js";

test.each([
  ["a", ["a:6380"]],
  ["a:7000", ["a:7000"]],
  ["a, b:7000,10.0.0.3", ["a:6380", "b:7000", "10.0.0.3:6380"]],
  ["::1,[::2],[::3]:7000", ["[::1]:6380", "[::2]:6380", "[::3]:7000"]],
])("%j names %j", (hosts, addresses) => {
  expect(nodeAddresses(hosts, 6380)).toEqual(addresses);
});

test.each([
  ["a,,b", "an empty name"],
  ["a,", "an empty name"],
  ["a,https://b", "use --tls"],
])("%j is refused", (hosts, problem) => {
  expect(() => nodeAddresses(hosts, 6380)).toThrow(problem);
});
