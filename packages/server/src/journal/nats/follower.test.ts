import { expect, test } from "vitest";
import { Follower } from "./follower.js";
import { encodeLogMessage } from "./messages.js";

test("a start gives up on a log that stops answering while it is read", async () => {
  const sharedLog = { onLive() {}, read: () => Promise.reject(new Error("timeout")) };
  const parts = { sharedLog, replica: { sequence: 0 }, log: { debug() {} }, onProgress() {} };
  const follower = Object.assign(new Follower(parts), { lastSequence: 5 });
  await expect(follower.follow(new AbortController().signal, 5, 50)).rejects.toMatchObject({
    code: "UNAVAILABLE",
    message: "cannot read the cluster's log: timeout",
  });
});

/** A follower that has applied the first message of a log, which the test may then rewrite. */
async function afterOneMessage() {
  const messageOf = (run) =>
    encodeLogMessage({ streamId: "s", run, number: 1 }, { kind: "census" });
  const stored = [undefined, messageOf("first")];
  const sharedLog = {
    name: "LOG",
    disconnections: 0,
    onLive: (listener) => (sharedLog.publish = (at) => listener(at, stored[at])),
    read: async (at) => stored[at],
    state: async () => ({ id: "s", firstSequence: 1, lastSequence: 1, leader: "new" }),
  };
  const replica = { sequence: 0, apply: () => replica.sequence++ };
  const follower = new Follower({ sharedLog, replica, streamId: "s", onProgress() {} });
  const reach = (at) => {
    sharedLog.publish(at);
    return follower.follow(new AbortController().signal, at);
  };
  await reach(1);
  stored[2] = messageOf("second");
  return { follower, sharedLog, replica, reach, rewrite: () => (stored[1] = messageOf("other")) };
}

const DIVERGED = { code: "DATA_LOSS", message: expect.stringContaining("has another message 1") };

test("a log that was rewritten during a disconnection too short to fail a probe is found out", async () => {
  const { sharedLog, replica, reach, rewrite } = await afterOneMessage();
  sharedLog.disconnections++;
  rewrite();
  await expect(reach(2)).rejects.toMatchObject(DIVERGED);
  expect(replica.sequence).toBe(1);
});

test("a check that is under way does not clear a doubt that arises meanwhile", async () => {
  const { follower, sharedLog, reach, rewrite } = await afterOneMessage();
  const { read } = sharedLog;
  sharedLog.read = (at) => {
    const answer = read(at);
    sharedLog.read = read;
    rewrite();
    sharedLog.publish(1);
    return answer;
  };
  await follower.probe();
  await expect(reach(2)).rejects.toMatchObject(DIVERGED);
});

test("a log that is as it was is followed on after a disconnection", async () => {
  const { sharedLog, replica, reach } = await afterOneMessage();
  sharedLog.disconnections++;
  await reach(2);
  expect(replica.sequence).toBe(2);
});
