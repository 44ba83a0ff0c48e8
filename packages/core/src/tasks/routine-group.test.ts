import fc from "fast-check";
import { expect, test, vi } from "vitest";
import {
  coded,
  collect,
  listenersOn,
  thrownBy,
  watch,
} from "../collections/test-support/outcome.js";
import { MemoryPubSub, RoutineGroup, sleep } from "./index.js";
import { deafWait, fail, pass, useFakeClock } from "./test-support/fake-clock.js";

useFakeClock();
const nap = (ms) => (routine) => sleep(ms, routine);

test("stats list the live routines and count the rest", async () => {
  const group = new RoutineGroup({ concurrency: 1 });
  expect(await group.spawn(() => 42).result).toBe(42);
  await pass(5);
  group.spawn(nap(100), { id: "sweep", tags: ["store"] });
  group.spawn(nap(100));
  await pass(30);
  expect(group.stats()).toEqual({
    ...{ running: 1, queued: 1, succeeded: 1, failed: 0, cancelled: 0, total: 3 },
    routines: [
      { id: "sweep", tags: ["store"], state: "running", startedAt: new Date(5), durationMs: 30 },
      { id: 2, tags: [], state: "queued", startedAt: undefined, durationMs: 0 },
    ],
  });
  expect(group.routines("store")).toEqual([group.get("sweep")]);
  group.concurrency = 2;
  expect(group.running).toBe(2);
  expect(await group.close()).toEqual([]);
  expect(group.stats()).toMatchObject({ cancelled: 2, routines: [] });
  expect(thrownBy(() => group.spawn(nap(1)))).toEqual(coded("FAILED_PRECONDITION", "closed"));
});

// Vitest fails the run on any unhandled rejection.
test("errors go to wait, once, and are never unhandled", async () => {
  const group = new RoutineGroup({ maxFailures: 2 });
  group.spawn(fail("sync"), { tags: ["a"] });
  void group.spawn(() => Promise.reject(undefined)).result;
  const third = group.spawn(async () => fail("async")());
  expect(await group.wait()).toEqual([
    { id: 1, tags: ["a"], error: new Error("sync") },
    { id: 2, tags: [], error: undefined },
  ]);
  await expect(third.result).rejects.toThrow("async");
  expect([await group.wait(), group.stats().failed]).toEqual([[], 3]);
});

test("an error from onError is kept too", async () => {
  const group = new RoutineGroup({
    onError: ({ error }) => fail(`while logging ${error.message}`)(),
  });
  group.spawn(fail("this"));
  const messages = (await group.wait()).map(({ error }) => error.message);
  expect(messages).toEqual(["this", "while logging this"]);
});

test("a timeout decides at once, but a function that ignores it keeps its place", async () => {
  const group = new RoutineGroup({ concurrency: 1 });
  const deaf = group.spawn(() => deafWait(100), { timeoutMs: 10 });
  const next = group.spawn(nap(5), { timeoutMs: 10 });
  await pass(10);
  await expect(deaf.result).rejects.toEqual(coded("DEADLINE_EXCEEDED", "after 10 ms"));
  expect([deaf.signal.aborted, next.state]).toEqual([true, "queued"]);
  await pass(95);
  expect([deaf.state, deaf.durationMs, next.state]).toEqual(["failed", 100, "succeeded"]);
  expect(await group.wait()).toHaveLength(1);
});

test("a timeout beyond setTimeout's 25 days does not fire early", async () => {
  const routine = new RoutineGroup().spawn(nap(Infinity), { timeoutMs: 2 ** 32 });
  await pass(2 ** 32 - 1);
  expect(routine.state).toBe("running");
  await pass(1);
  expect(routine.state).toBe("failed");
});

test("a fault while cleaning up after a cancel is a failure; an AbortError is not", async () => {
  const group = new RoutineGroup();
  group.spawn((routine) => sleep(10, routine).finally(fail("disk full")));
  group.spawn((r) => sleep(10, r).catch(() => Promise.reject(new DOMException("", "AbortError"))));
  expect((await group.close()).map(({ error }) => error.message)).toEqual(["disk full"]);
});

test("cancelOnError stops the running and the queued", async () => {
  const group = new RoutineGroup({ concurrency: 2, cancelOnError: true });
  const queued = vi.fn();
  const routines = [nap(100), fail("first"), queued].map((action) => group.spawn(action));
  expect(await group.wait()).toHaveLength(1);
  expect(routines.map(({ state }) => state)).toEqual(["cancelled", "failed", "cancelled"]);
  expect(queued).not.toHaveBeenCalled();
});

test("the group's signal cancels present and future routines", async () => {
  const controller = new AbortController();
  const group = new RoutineGroup({ signal: controller.signal });
  const first = group.spawn(nap(100));
  controller.abort("shutdown");
  const action = vi.fn();
  await expect(first.result).rejects.toBe("shutdown");
  await expect(group.spawn(action).result).rejects.toBe("shutdown");
  expect(action).not.toHaveBeenCalled();
});

test("a wait can be given up without losing the failures", async () => {
  const group = new RoutineGroup();
  group.spawn(() => deafWait(10).then(fail("late")));
  const controller = new AbortController();
  const wait = group.wait(controller);
  controller.abort("impatient");
  await expect(wait).rejects.toBe("impatient");
  await pass(10);
  expect(await group.wait()).toHaveLength(1);
});

test("routines share the cache and pub/sub that the group was given", async () => {
  const [cache, pubSub] = [new Map(), new MemoryPubSub()];
  const group = new RoutineGroup({ cache, pubSub });
  const listener = group.spawn(async ({ subscribe, cache, cancel }) => {
    cache.set("heard", (await subscribe("news").next()).value);
    cancel();
  });
  group.spawn(({ subscribe }) => collect(subscribe("idle")));
  group.spawn(({ publish }) => publish("news", "hello"));
  await pass(0);
  expect([listener.state, pubSub.channels()]).toEqual(["cancelled", ["idle"]]);
  await group.close();
  expect([cache.get("heard"), pubSub.channels(), pubSub.closed]).toEqual(["hello", [], false]);
});

test("a full queue refuses, and a cancelled routine makes room", async () => {
  const group = new RoutineGroup({ concurrency: 1, maxQueued: 1 });
  group.spawn(nap(10), { id: 1 });
  const queued = group.spawn(nap(10));
  expect(thrownBy(() => group.spawn(nap(10)))).toEqual(coded("RESOURCE_EXHAUSTED"));
  queued.cancel();
  expect(thrownBy(() => group.spawn(nap(10), { id: 1 }))).toEqual(coded("ALREADY_EXISTS"));
  expect([queued.id, group.spawn(nap(10)).state]).toEqual([2, "queued"]);
  await group.close();
});

test.each([{ timeout: 5 }, { timeoutMs: 0 }, { tags: "a" }, { middleware: [1] }, { signal: {} }])(
  "refuses %j and spawns nothing",
  (options) => {
    const group = new RoutineGroup();
    expect(thrownBy(() => group.spawn(() => {}, options))).toEqual(coded("INVALID_ARGUMENT"));
    expect(group.total).toBe(0);
  },
);

test("100,000 routines that each spawn the next need no stack", async () => {
  const group = new RoutineGroup();
  const link = ({ id }) => id < 100_000 && group.spawn(link);
  group.spawn(link);
  expect([await group.wait(), group.total]).toEqual([[], 100_000]);
});

test("under random cancels, failures and timeouts, the limit holds and nothing is left", async () => {
  const step = fc.record({
    verb: fc.constantFrom("spawn", "spawn", "spawn", "spawn", "pass", "cancel", "abort", "all"),
    ms: fc.integer({ min: 1, max: 20 }),
    timeoutMs: fc.option(fc.integer({ min: 1, max: 20 }), { nil: undefined }),
    deaf: fc.boolean(),
    throws: fc.boolean(),
  });
  const steps = fc.array(step, { maxLength: 40, size: "max" });
  const property = fc.asyncProperty(
    fc.integer({ min: 1, max: 4 }),
    steps,
    async (limit, script) => {
      const { signal } = new AbortController();
      const group = new RoutineGroup({ concurrency: limit, signal });
      let shared = new AbortController();
      const [routines, started, results] = [[], [], []];
      let [running, peak, startedAborted] = [0, 0, 0];
      for (const { verb, ms, timeoutMs, deaf, throws } of script) {
        const action = async (routine) => {
          started.push(routine.id);
          if (routine.signal.aborted || own.aborted) startedAborted++;
          peak = Math.max(peak, ++running);
          await (deaf ? deafWait(ms) : sleep(ms, routine)).finally(() => running--);
          if (throws) throw new Error("planned");
        };
        const own = shared.signal;
        if (verb === "spawn") routines.push(group.spawn(action, { timeoutMs, signal: own }));
        if (verb === "spawn") results.push(watch(routines.at(-1).result));
        if (verb === "pass") await pass(ms);
        if (verb === "cancel") routines[ms % routines.length]?.cancel();
        if (verb === "all") group.cancel();
        if (verb === "abort") shared.abort();
        if (verb === "abort") shared = new AbortController();
        expect(group.queued === 0 || group.running === limit).toBe(true);
      }
      const done = group.wait();
      await vi.runAllTimersAsync();
      const failedIds = new Set((await done).map(({ id }) => id));
      const { succeeded, failed, cancelled } = group.stats();
      expect(peak).toBeLessThanOrEqual(limit);
      expect(started).toEqual([...new Set(started)].sort((a, b) => a - b));
      expect([succeeded + failed + cancelled, failedIds.size]).toEqual([routines.length, failed]);
      expect(results.map(({ state }) => state)).toEqual(
        routines.map(({ state }) => (state === "succeeded" ? "fulfilled" : "rejected")),
      );
      expect([startedAborted, listenersOn(signal), listenersOn(shared.signal)]).toEqual([0, 0, 0]);
    },
  );
  await fc.assert(property);
});
