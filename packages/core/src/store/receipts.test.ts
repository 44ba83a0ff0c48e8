import { expect, test } from "vitest";
import { MAX_RECEIPT_OUTCOMES, MAX_RECEIPTS, Receipts } from "./receipts.js";

test.each([
  ["keys", MAX_RECEIPTS, 1],
  ["outcomes", 20, MAX_RECEIPT_OUTCOMES / 20],
])("past the limit on %s the oldest is forgotten, and its retry refused", (_, count, size) => {
  const receipts = new Receipts();
  const outcomes = Array(size).fill(1);
  for (let n = 0; n <= count; n++)
    receipts.add({ key: `k${n}`, fingerprint: 0, timeMs: 10 + n, outcomes });
  const judge = (key, firstSentAfterMs) =>
    receipts.judge({ key, fingerprint: 0, firstSentAfterMs }, size);
  expect(receipts.count).toBe(count);
  expect([judge("k0", 10), judge("k1", 10), judge("new", 11)]).toEqual([
    "forgotten",
    "replayed",
    "applied",
  ]);
});
