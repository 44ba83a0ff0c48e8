import { expect, test } from "vitest";
import { Follower } from "./follower.js";

test("a start gives up on a log that stops answering while it is read", async () => {
  const sharedLog = { onLive() {}, read: () => Promise.reject(new Error("timeout")) };
  const parts = { sharedLog, replica: { sequence: 0 }, log: { debug() {} }, onProgress() {} };
  const follower = Object.assign(new Follower(parts), { lastSequence: 5 });
  await expect(follower.follow(new AbortController().signal, 5, 50)).rejects.toMatchObject({
    code: "UNAVAILABLE",
    message: "cannot read the cluster's log: timeout",
  });
});
