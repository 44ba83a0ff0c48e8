// Contact and the outbox together, on a fake clock and a log whose answers the test chooses.
import { expect, onTestFinished, test, vi } from "vitest";
import { Contact } from "./contact.js";
import { decodeLogMessage } from "./messages.js";
import { Outbox } from "./outbox.js";

const LEADERLESS = { fate: "unsent", reason: "it has no leader" };
const NOTHING = /; nothing was written$/;
const MAYBE = /; a write may or may not have been applied$/;

function node() {
  vi.useFakeTimers();
  const stopping = new AbortController();
  onTestFinished(() => void (stopping.abort(), vi.useRealTimers()));
  const replica = { sequence: 100 };
  /** `mode` is "up", "silent", or the receipt that each message gets. */
  const log = {
    mode: "up",
    lastSequence: 100,
    isConnected: true,
    partBytes: 1000,
    writes: 0,
    append,
  };
  async function append(bytes, timeoutMs) {
    const { number, bytes: entries } = decodeLogMessage(bytes);
    if (entries.length > 0) log.writes++;
    if (log.mode === "silent") {
      await new Promise((resolve) => setTimeout(resolve, timeoutMs));
      return { fate: "unknown", reason: "no answer" };
    }
    if (log.mode !== "up") return log.mode;
    const sequence = ++log.lastSequence;
    if (sequence > replica.sequence) {
      replica.sequence = sequence;
      for (const sender of outbox.claim(number) ?? []) sender.resolve(sequence);
    }
    return { fate: "stored", sequence };
  }
  const follower = { probe: async () => ({ lastSequence: log.lastSequence }) };
  const outbox = new Outbox({
    ...{ sharedLog: log, streamId: "s", run: "r", reached: () => replica.sequence },
    onTrouble: (reason) => contact.onTrouble(reason),
  });
  const contact = new Contact({
    ...{ sharedLog: log, replica, follower, outbox },
    ...{ settings: { maxStalenessSeconds: 30 }, log: { info() {}, warn() {} } },
  });
  contact.keepUntilStopped(stopping.signal).catch(() => {});
  const track = (promise) => {
    const call = { outcome: "waiting" };
    promise.then(
      () => (call.outcome = "done"),
      (error) => (call.outcome = error.message),
    );
    return call;
  };
  const write = () => track(outbox.write({ timeMs: 0, commands: [] }));
  return { log, follower, outbox, contact, track, write, pass: vi.advanceTimersByTimeAsync };
}

test("during an election a write waits, and goes within a tenth of a second of its end", async () => {
  const { log, outbox, write, pass } = node();
  log.mode = LEADERLESS;
  const first = write();
  await pass(1);
  expect(first.outcome).toMatch(NOTHING);
  const tooEarly = write();
  await pass(2000);
  const inTime = write();
  await pass(1000);
  expect([tooEarly.outcome, inTime.outcome]).toEqual([expect.stringMatching(NOTHING), "waiting"]);
  log.mode = "up";
  await pass(100);
  expect([inTime.outcome, log.writes, outbox.queuedBytes]).toEqual(["done", 2, 0]);
});

test.each([
  ["longer than an election", 21_000, true],
  ["of a node that is cut off", 600, false],
])("in an outage %s, writes fail at once", async (_, lastedMs, isConnected) => {
  const { log, write, pass } = node();
  Object.assign(log, { mode: LEADERLESS, isConnected });
  write();
  await pass(lastedMs);
  const call = write();
  await pass(1);
  expect(call.outcome).toMatch(/no quorum.*nothing was written/);
});

test("a write that was lost fails once the log answers again, and is not sent twice", async () => {
  const { log, outbox, track, write, pass } = node();
  log.mode = "silent";
  const [lost, read] = [write(), track(outbox.write())];
  await pass(500);
  log.mode = "up";
  await pass(100);
  expect(lost.outcome).toMatch(MAYBE);
  expect(read.outcome).toMatch(NOTHING);
  expect([log.writes, outbox.queuedBytes]).toEqual([1, 0]);
});

test("a leader that answers questions but stores nothing does not end an outage", async () => {
  const { log, contact, write, pass } = node();
  log.mode = "silent";
  write();
  await pass(5000);
  expect(contact.outage).toContain("no quorum");
});

test("a log that refuses is no outage, and each write hears why", async () => {
  const { log, contact, write, pass } = node();
  log.mode = { fate: "refused", reason: "it is full" };
  const call = write();
  await pass(1000);
  expect([call.outcome, contact.outage]).toEqual(["it is full; nothing was written", undefined]);
});

test("a log that has lost its end is not waited for, nor filled with trials", async () => {
  const { log, follower, contact, write, pass } = node();
  follower.probe = () => Promise.reject(new Error("timeout"));
  log.lastSequence = 50;
  const call = write();
  await pass(1);
  expect(call.outcome).toMatch(/ends before what this node has applied/);
  await pass(5000);
  expect(contact.outage).toMatch(/ends before/);
  expect(log.lastSequence).toBe(52);
});

test("a node that was long in catching up goes round again before it calls itself current", async () => {
  const { contact, pass } = node();
  const roundsMs = [600_000, 40_000, 100, 100];
  const round = () => new Promise((resolve) => setTimeout(resolve, roundsMs.shift()));
  await Promise.all([contact.catchUp(round), pass(641_000)]);
  expect(roundsMs).toEqual([100]);
});
