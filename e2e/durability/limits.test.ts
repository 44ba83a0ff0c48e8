import { expect, test } from "vitest";
import * as raw from "../../packages/server/src/test-support/raw-http.js";
import { post, scratchDirectory, serve } from "./support.js";

const EDGE = { tail: "a", head: "b" };
const add = (url, key, request = EDGE) =>
  post(url, "GraphService/AddEdge", request, { "idempotency-key": key });
const batch = (url, fields) =>
  post(url, "GraphService/Batch", { calls: [{ addEdge: EDGE }, { getEdge: EDGE }], ...fields });

test("past the memory limit only growth is refused, until something is deleted", async () => {
  const { db } = await serve({ maxMemory: 100_000 });
  await db.addEdge("a", "b");
  await db.putVertex("large", "x".repeat(100_000));
  const full = {
    reason: { code: "RESOURCE_EXHAUSTED", message: expect.stringContaining("maxMemory is 100000") },
  };
  const calls = [
    ...[db.addEdge("a", "b"), db.putEdges([EDGE]), db.putVertex("c", 1)],
    ...[db.getEdge("a", "b"), db.renewEdge("a", "b"), db.deleteVertex("large")],
  ];
  expect(await Promise.allSettled(calls)).toMatchObject([
    ...[full, full, full],
    ...[{ value: { weight: 1 } }, { value: true }, { value: true }],
  ]);
  expect(await db.addEdge("a", "b")).toBe(2);
});

test("a directory that holds more than the memory limit still opens, so it can be trimmed", async () => {
  const dataDir = scratchDirectory();
  const first = await serve({ dataDir });
  await first.db.putVertex("large", "x".repeat(100_000));
  await first.stop();
  expect(await (await serve({ dataDir, maxMemory: 1000 })).db.deleteVertex("large")).toBe(true);
});

test("past maxQueuedBytes, writes are refused and leave nothing", async () => {
  const { db, url } = await serve({ dataDir: scratchDirectory(), maxQueuedBytes: 1 });
  const session = raw.openSession(url);
  const put = (key) =>
    raw.grpc(session, `${raw.GRAPH}/PutVertex`, raw.framed(Buffer.from([10, 1, key])));
  const answers = await Promise.all(Array.from({ length: 26 }, (_, i) => put(97 + i)));
  const refusals = answers.filter(({ code }) => code !== 0);
  expect(new Set(refusals.map(({ code }) => code))).toEqual(new Set([8]));
  expect(refusals[0].message).toContain("maxQueuedBytes is 1");
  expect((await db.stats()).vertices).toBe(26 - refusals.length);
  expect((await put(97)).code).toBe(0);
});

test("attempts with one key count once, even when they wait for the disk together", async () => {
  const { db, url } = await serve({ dataDir: scratchDirectory() });
  const answers = await Promise.all(Array.from({ length: 10 }, () => add(url, "k")));
  expect(answers).toEqual(Array(10).fill({ weight: 1 }));
  expect(await db.getEdge("a", "b")).toMatchObject({ weight: 1 });
});

test("a key that is too long, or was used for another write, is refused", async () => {
  const { url } = await serve();
  await add(url, "k");
  expect((await add(url, "k", { ...EDGE, weight: 2 })).message).toContain("a different write");
  expect((await add(url, "k".repeat(129))).message).toContain("1 to 128 bytes");
});

test("a batch does not claim to be applied at once if it waited for the disk", async () => {
  const flushing = await serve({ dataDir: scratchDirectory() });
  expect((await batch(flushing.url, {})).appliedAtOnce).toBeUndefined();
  const inBackground = await serve({ dataDir: scratchDirectory(), sync: "background" });
  expect((await batch(inBackground.url, {})).appliedAtOnce).toBe(true);
});

test("a batch is replayed, and once its key may be forgotten a retry is refused", async () => {
  const { db, url, clock } = await serve();
  const { timeMs } = await batch(url, { idempotencyKey: "k" });
  await db.addEdge("a", "b");
  expect(await batch(url, { idempotencyKey: "k", firstSentAfterMs: 0 })).toMatchObject({
    replayed: true,
    results: [{ addEdge: { weight: 1 } }, { getEdge: { edge: { weight: 2 } } }],
  });
  clock.nowMs += 3_600_000;
  const refused = await batch(url, { idempotencyKey: "k", firstSentAfterMs: timeMs });
  expect(refused.results).toMatchObject([
    { failure: { code: 10 } },
    { getEdge: { edge: { weight: 2 } } },
  ]);
  const recent = await batch(url, { idempotencyKey: "new", firstSentAfterMs: refused.timeMs });
  expect(recent.results[0]).toEqual({ addEdge: { weight: 3 } });
});
