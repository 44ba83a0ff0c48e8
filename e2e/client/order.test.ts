// Every call counts one edge's weight, so each answer shows exactly which writes came before it.
import { connect } from "@lantern/client";
import fc from "fast-check";
import { setImmediate } from "node:timers/promises";
import { expect, onTestFinished, test } from "vitest";
import { startServerProcess } from "../support/server-process.js";
import { relayTo } from "./relay.js";

const steps = fc.oneof(
  { weight: 30, arbitrary: fc.constant("add") },
  { weight: 60, arbitrary: fc.constant("read") },
  { weight: 10, arbitrary: fc.constant("pause") },
);

test.each([
  ["all goes well", "grpc", [], 0],
  ["answers are lost with the connection", "grpc", [], 25],
  ["answers are lost with one of several connections", "connect", [], 25],
  ["batches are too large", "grpc", ["--max-batch-items", "12"], 0],
  ["reads are skipped and answers lost", "grpc", ["--max-batch-examined-edges", "10"], 40],
])("calls take effect once and in order when %s", async (_, protocol, flags, cutEvery) => {
  const server = await startServerProcess([...flags, "--port", "0"]);
  onTestFinished(() => server.stop("SIGKILL"));
  const relay = await relayTo(server.port);
  const db = connect(relay.address, { protocol, retries: Infinity, timeout: "2m" });
  onTestFinished(() => db.close());
  await db.addEdge("a", "b");

  let [added, pauses] = [1, 0];
  const calls = [];
  const check = (kind, expected, call) =>
    calls.push(
      call.then(
        (weight) => ({ kind, expected, weight }),
        ({ code }) => ({ kind, code }),
      ),
    );
  for (const step of fc.sample(steps, { seed: 7, numRuns: 3000 })) {
    if (step === "add") check(step, ++added, db.addEdge("a", "b"));
    if (step === "read")
      check(
        step,
        added,
        db.illuminate("a").then(({ edges }) => edges[0].weight),
      );
    if (step !== "pause") continue;
    if (++pauses % cutEvery === 0) {
      relay.onAnswer = () => {
        relay.onAnswer = undefined;
        relay.cut();
      };
    }
    await setImmediate();
    await calls.at(-25);
  }

  const outcomes = await Promise.all(calls);
  const failed = outcomes.filter(({ code }) => code !== undefined);
  const answered = outcomes.filter(({ code }) => code === undefined);
  expect(answered.filter(({ weight, expected }) => weight !== expected)).toEqual([]);
  expect(failed.filter(({ kind }) => kind === "add" || cutEvery === 0)).toEqual([]);
  expect(answered.length).toBeGreaterThan(outcomes.length / 2);
});
