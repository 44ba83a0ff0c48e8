import { getVertex, Store } from "@lantern/core/internal/engine";
import fc from "fast-check";
import { setImmediate } from "node:timers/promises";
import { expect, test } from "vitest";
import { decodeLogMessage, encodeLogMessage } from "./messages.js";
import { Outbox } from "./outbox.js";
import { Replica } from "./replica.js";

/** A node whose log keeps what it is sent, in parts of ten bytes, for the test to deliver. */
function node(run) {
  const sent = [];
  const append = (bytes) => (sent.push(decodeLogMessage(bytes)), new Promise(() => {}));
  const store = new Store();
  const outbox = new Outbox({ sharedLog: { partBytes: 10, append }, streamId: "stream", run });
  const replica = new Replica({ store, outbox, run, onOwnCheckpoint() {}, onCensus() {} });
  const put = (key) =>
    outbox.write({ timeMs: store.now(), commands: [store.plan.putVertex({ key, value: run })] });
  return { sent, outbox, replica, put, valueOf: (key) => getVertex(store, key)?.value };
}

const checkpoint = { streamId: "stream", run: "someone", number: 1, kind: "checkpoint" };

test("a parcel that a checkpoint cuts is void for a node that starts there too, and is sent again", async () => {
  const [writer, witness, newcomer] = ["w", "x", "n"].map((run) => node(run));
  const written = writer.put("a");
  await setImmediate();
  const [first, ...rest] = writer.sent.splice(0);
  for (const { replica } of [writer, witness])
    [first, checkpoint].forEach((message) => replica.apply(message));
  for (const { replica, valueOf } of [writer, witness, newcomer]) {
    rest.forEach((message) => replica.apply(message));
    expect(valueOf("a")).toBeUndefined();
    writer.sent.forEach((message) => replica.apply(message));
    expect(valueOf("a")).toBe("w");
  }
  await written;
  expect(writer.outbox.queuedBytes).toBe(0);
});

test("two nodes' parts may interleave, and a parcel that lacks one is never applied", async () => {
  const [a, b] = [node("a"), node("b")];
  void [a.put("first"), a.put("second"), b.put("third")];
  await setImmediate();
  const fromA = a.sent.toSpliced(1, 1);
  const witness = node("x");
  while (fromA.length + b.sent.length > 0) {
    for (const message of [fromA.shift(), b.sent.shift()])
      if (message) witness.replica.apply(message);
  }
  expect(["first", "second", "third"].map(witness.valueOf)).toEqual([undefined, "a", "b"]);
});

test("the stored form of a message does not change, and any damage to it is found", () => {
  const stamp = { streamId: "s", run: "r", number: 2 };
  const bytes = encodeLogMessage(stamp, {
    kind: "part",
    index: 0,
    count: 1,
    bytes: new Uint8Array([0]),
  });
  expect(bytes.subarray(4).toString("hex")).toBe(
    "01" + "0173" + "0172" + "0000000000000040" + "00" + "0001" + "00",
  );
  fc.assert(
    fc.property(fc.nat(bytes.length - 1), fc.integer({ min: 1, max: 255 }), (at, flip) => {
      const flipped = bytes.map((byte, index) => (index === at ? byte ^ flip : byte));
      for (const bad of [flipped, bytes.subarray(0, at)])
        expect(() => decodeLogMessage(bad)).toThrow("fails its checksum");
    }),
  );
});
