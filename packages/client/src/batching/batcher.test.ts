import { getEventListeners, once } from "node:events";
import { describe, expect, test } from "vitest";
import { LanternError, UncertainWriteError } from "../index.js";
import { failureOf, hold, scriptedServer } from "../test-support/scripted-server.js";

const range = (count) => Array.from({ length: count }, (_, i) => String(i));

describe("batching", () => {
  test("the calls of one tick travel together, and each fails alone", async () => {
    const server = await scriptedServer();
    const db = server.connect();
    const later = async () => {
      for (let i = 0; i < 5; i++) await null;
      return db.getVertex("late");
    };
    const calls = [
      db.addEdge("a", "b", { weight: 2 }),
      db.getVertex("bad"),
      db.getVertex(7),
      later(),
    ];
    expect(await Promise.allSettled(calls)).toMatchObject([
      { value: 2 },
      { reason: { code: "INVALID_ARGUMENT", message: "bad key" } },
      { reason: { code: "INVALID_ARGUMENT", message: "key must be a string, not 7" } },
      { value: { key: "late" } },
    ]);
    expect(server.seen()).toEqual([["a", "bad", "late"]]);
  });

  test("a write waits for the reads before it, and later calls gather behind it", async () => {
    const server = await scriptedServer(hold);
    const db = server.connect();
    const calls = [db.getVertex("r1")];
    await server.batch(0);
    calls.push(db.getVertex("r2"));
    await server.batch(1);
    calls.push(db.addEdge("w", "x"));
    server.batches[1].answer();
    await server.roundTrip();
    expect(server.seen()).toEqual([["r1"], ["r2"]]);

    server.batches[0].answer();
    await server.batch(2);
    for (const key of ["r3", "r4"]) {
      calls.push(db.getVertex(key));
      await server.roundTrip();
    }
    expect(server.batches).toHaveLength(3);
    server.batches[2].answer();
    (await server.batch(3)).answer();
    await Promise.all(calls);
    expect(server.seen()).toEqual([["r1"], ["r2"], ["w"], ["r3", "r4"]]);
  });

  test("many reads go side by side in pieces, and may be answered in any order", async () => {
    const server = await scriptedServer(hold);
    const db = server.connect();
    const calls = range(600).map((key) => db.getVertex(key));
    while (server.seen().flat().length < 600) await server.batch(server.batches.length);
    expect(server.batches.length).toBeGreaterThan(1);
    for (const batch of server.batches.toReversed()) batch.answer();
    expect((await Promise.all(calls)).map(({ key }) => key)).toEqual(range(600));
  });

  test.each([
    [true, [256, 256, 88]],
    [false, [600]],
  ])("when a server says appliedAtOnce: %s, writes go as %j", async (appliedAtOnce, sizes) => {
    const server = await scriptedServer((batch) => batch.answer({ appliedAtOnce }));
    const db = server.connect();
    await db.addEdge("first", "b");
    await Promise.all(range(600).map((key) => db.addEdge(key, "b")));
    const [, ...batches] = server.seen();
    expect(batches.map(({ length }) => length)).toEqual(sizes);
    expect(batches.flat()).toEqual(range(600));
  });

  test("many writes are split by count, in order", async () => {
    const server = await scriptedServer();
    const db = server.connect();
    await Promise.all(range(10_000).map((key) => db.addEdge(key, "b")));
    expect(server.batches).toHaveLength(3);
    expect(server.seen().flat()).toEqual(range(10_000));
  });

  test("a large call travels by itself", async () => {
    const server = await scriptedServer();
    const db = server.connect();
    const large = new Uint8Array(2 ** 20);
    await Promise.all([db.putVertex("a", 1), db.putVertex("large", large), db.putVertex("c", 1)]);
    expect(server.seen()).toEqual([["a"], ["large"], ["c"]]);
  });

  test("a batch that the server finds too large is halved until it fits", async () => {
    const applied = [];
    const server = await scriptedServer((batch) => {
      if (batch.keys.length > 2 || batch.keys.includes("3"))
        return batch.fail(8, "over maxRequestBytes");
      applied.push(...batch.keys);
      batch.answer();
    });
    const db = server.connect();
    const results = await Promise.allSettled(range(7).map((key) => db.addEdge(key, "b")));
    expect(applied).toEqual(["0", "1", "2", "4", "5", "6"]);
    expect(results.filter(({ reason }) => reason)).toEqual([results[3]]);
    expect(results[3].reason).toMatchObject({ name: "LanternError", code: "RESOURCE_EXHAUSTED" });
  });

  test.each([
    [{ maxPendingCalls: 2 }, "maxPendingCalls is 2"],
    [{ maxPendingBytes: 10 }, "maxPendingBytes is 10"],
  ])("the queue is bounded by %o", async (options, limit) => {
    const db = (await scriptedServer()).connect(options);
    const calls = [db.getVertex("a"), db.getVertex("b")];
    await expect(db.getVertex("c")).rejects.toThrow(limit);
    await Promise.all(calls);
    expect(await db.getVertex("c")).toMatchObject({ key: "c" });
  });
});

describe("signals and timeouts", () => {
  test("a call aborted before it leaves is not sent, even once dialling has begun", async () => {
    const server = await scriptedServer();
    const db = server.connect();
    const controller = new AbortController();
    const { signal } = controller;
    const calls = [
      db.addEdge("early", "b", { signal: AbortSignal.abort() }),
      db.addEdge("a", "b", { weight: 5 }),
      db.addEdge("aborted", "b", { signal }),
      db.addEdge("c", "b", { weight: 6 }),
    ];
    const results = Promise.allSettled(calls);
    await new Promise(setImmediate);
    controller.abort("enough");
    expect(await results).toMatchObject([
      { reason: { code: "CANCELLED" } },
      { value: 5 },
      { reason: { name: "LanternError", code: "CANCELLED", cause: "enough" } },
      { value: 6 },
    ]);
    expect(server.seen()).toEqual([["a", "c"]]);
  });

  test("a write aborted in flight says that it may have been applied, and frees the queue", async () => {
    const server = await scriptedServer((batch, index) => index > 0 && batch.answer());
    const db = server.connect();
    const controller = new AbortController();
    const write = failureOf(db.addEdge("a", "b", { signal: controller.signal }));
    const reset = once((await server.batch(0)).stream, "close");
    const read = db.getVertex("next");
    controller.abort();
    expect(await write).toBeInstanceOf(UncertainWriteError);
    expect(await write).toMatchObject({ code: "CANCELLED" });
    expect(await read).toMatchObject({ key: "next" });
    await reset;
  });

  test("calls share one listener on a signal, and leave none", async () => {
    const db = (await scriptedServer()).connect();
    const { signal } = new AbortController();
    const calls = range(50).map((key) => db.getVertex(key, { signal }));
    expect(getEventListeners(signal, "abort")).toHaveLength(1);
    await Promise.all(calls);
    expect(getEventListeners(signal, "abort")).toHaveLength(0);
  });

  test("each call has its own deadline", async () => {
    const server = await scriptedServer(hold);
    const db = server.connect({ timeout: "40ms" });
    const patient = [{ timeout: "never" }, { timeout: "1y" }].map((each) =>
      db.getVertex("a", each),
    );
    const hasty = [
      {},
      { timeout: "20ms" },
      { timeout: 5 },
      { timeoutMs: 30 },
      { timeoutMs: 0 },
      { signal: AbortSignal.timeout(1) },
    ];
    const errors = await Promise.all(hasty.map((each) => failureOf(db.getVertex("b", each))));
    expect(errors.map(({ code }) => code)).toEqual(hasty.map(() => "DEADLINE_EXCEEDED"));
    expect(errors[0].message).toBe(`no answer from ${server.address} within 40 ms`);
    (await server.batch(0)).answer();
    expect(await Promise.all(patient)).toMatchObject([{ key: "a" }, { key: "a" }]);
  });

  test("a write that times out in the queue is certain not to have been applied", async () => {
    const server = await scriptedServer(hold);
    const db = server.connect();
    const first = db.addEdge("first", "b");
    await server.batch(0);
    const error = await failureOf(db.addEdge("queued", "b", { timeoutMs: 1 }));
    expect(error).toMatchObject({ name: "LanternError", code: "DEADLINE_EXCEEDED" });
    server.batches[0].answer();
    await first;
    await server.roundTrip();
    expect(server.seen()).toEqual([["first"]]);
  });

  test.each([
    { timeout: "soon" },
    { timeout: -1 },
    { timeoutMs: NaN },
    { timeoutMs: "5" },
    { timeout: 1, timeoutMs: 1 },
    { signal: {} },
    { signal: null },
    5,
    null,
  ])("the options %o reject", async (options) => {
    const error = await failureOf((await scriptedServer()).connect().getVertex("a", options));
    expect(error).toBeInstanceOf(LanternError);
    expect(error.code).toBe("INVALID_ARGUMENT");
  });
});

test("close lets calls finish, refuses new ones and disconnects", async () => {
  const server = await scriptedServer(hold);
  const db = server.connect();
  const call = db.addEdge("a", "b");
  const closed = db[Symbol.asyncDispose]();
  await expect(db.getVertex("a")).rejects.toMatchObject({ code: "FAILED_PRECONDITION" });
  (await server.batch(0)).answer();
  await Promise.all([
    closed,
    db.close(),
    new Promise((done) => server.sessions[0].on("close", done)),
  ]);
  expect(await call).toBe(1);
});
