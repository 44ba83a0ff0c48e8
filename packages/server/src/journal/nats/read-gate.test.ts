import { expect, test } from "vitest";
import { ReadGate } from "./read-gate.js";

function gateAt(sequence, isStuck) {
  const replica = { sequence };
  const gate = new ReadGate({ replica, streamId: "ours", isStuck: () => isStuck, whyStale() {} });
  const admit = (wanted, log) =>
    gate.admit({ endpoint: {}, headers: { "lantern-min-sequence": wanted, "lantern-log": log } });
  return { replica, gate, admit };
}

test("a call waits for its sequence, unless that is of another log", async () => {
  const { replica, gate, admit } = gateAt(5, false);
  expect(admit("9", "theirs")).toBeUndefined();
  const waiting = admit("9", "ours");
  replica.sequence = 9;
  gate.onProgress();
  await expect(waiting).resolves.toBeUndefined();
});

test("a node that cannot catch up says so at once, and still serves what it has", () => {
  const { admit } = gateAt(5, true);
  expect(admit("5")).toBeUndefined();
  expect(() => admit("9")).toThrow("at sequence 5, and the call needs 9; nothing was written");
});
