import { expect, test, vi } from "vitest";
import { coded, thrownBy } from "../collections/test-support/outcome.js";
import { after, before, decider, repeat, retry, RoutineGroup, RUN_AGAIN, sleep } from "./index.js";
import { fail, pass, useFakeClock } from "./test-support/fake-clock.js";

useFakeClock();
const spawn = (action, ...middleware) => new RoutineGroup().spawn(action, { middleware });

async function startTimes(action, middleware, forMs) {
  const times = [];
  const routine = spawn((context) => action(times.push(Date.now()), context), middleware);
  await pass(forMs);
  routine.cancel();
  await pass(0);
  return { times, routine };
}

test("the first middleware is the outermost, and after runs despite a throw", async () => {
  const log = [];
  const note = (text) => () => log.push(text);
  const hooks = [before(note("b1")), after(note("a1")), before(note("b2")), after(note("a2"))];
  await expect(spawn(fail("work"), ...hooks).result).rejects.toThrow("work");
  expect(log).toEqual(["b1", "b2", "a2", "a1"]);
});

test("a decider lets the function run, or not", async () => {
  const results = [true, false].map(
    (go) =>
      spawn(
        () => "ran",
        decider(async () => go),
      ).result,
  );
  expect(await Promise.all(results)).toEqual(["ran", undefined]);
});

test("a routine cancelled during before never runs its function", async () => {
  const action = vi.fn();
  const routine = spawn(
    action,
    before(({ cancel }) => cancel()),
  );
  await pass(0);
  expect([routine.state, action.mock.calls]).toEqual(["cancelled", []]);
});

test.each([
  ["keeps to the interval", {}, 30, [100, 200, 300, 400]],
  ["can start at once", { immediate: true }, 30, [0, 100, 200, 300, 400]],
  ["skips the ticks that a slow round missed", {}, 250, [100, 400]],
])("repeat %s", async (_, options, roundMs, expected) => {
  const middleware = repeat({ intervalMs: 100, ...options });
  const { times, routine } = await startTimes((_, r) => sleep(roundMs, r), middleware, 450);
  expect([times, routine.state]).toEqual([expected, "cancelled"]);
});

test("RUN_AGAIN clears a backlog without waiting for the interval", async () => {
  const action = (round) => round < 3 && RUN_AGAIN;
  const { times } = await startTimes(action, repeat({ intervalMs: 100 }), 250);
  // The fake clock gives each turn of the event loop a millisecond.
  expect(times.map((ms) => Math.floor(ms / 100))).toEqual([1, 1, 1, 2]);
});

test("a throw ends the repeats, unless onError hears it", async () => {
  const ended = await startTimes(fail("round"), repeat({ intervalMs: 10 }), 35);
  expect([ended.times.length, ended.routine.state]).toEqual([1, "failed"]);
  const onError = vi.fn();
  await startTimes(fail("round"), repeat({ intervalMs: 10, onError }), 35);
  expect(onError).toHaveBeenCalledTimes(3);
});

test.each([
  [{ backoff: { jitter: 0 } }, [0, 100, 300, 700]],
  [{ backoff: { random: () => 0.5 } }, [0, 75, 225, 525]],
  [{ backoff: { delayMs: 10, factor: 3, maxDelayMs: 50, jitter: 0 } }, [0, 10, 40, 90]],
  [{ backoff: { jitter: 0 }, retryIf: (_, attempt) => attempt < 2 }, [0, 100]],
])("retry with %j tries at %j and throws the last error", async (options, expected) => {
  const { times, routine } = await startTimes((n) => fail(`try ${n}`)(), retry(options), 5000);
  expect(times).toEqual(expected);
  await expect(routine.result).rejects.toThrow(`try ${expected.length}`);
});

test("retry gives the first success, and a cancel ends its wait", async () => {
  const flaky = await startTimes((n) => (n < 2 ? fail("no")() : "yes"), retry(), 100);
  expect(await flaky.routine.result).toBe("yes");
  const cut = await startTimes(fail("no"), retry(), 10);
  expect([cut.times.length, cut.routine.state]).toEqual([1, "cancelled"]);
});

test.each([
  [() => repeat({ intervalMs: 0 }), "intervalMs"],
  [() => repeat({ interval: 5 }), '"interval"'],
  [() => retry({ retries: -1 }), "retries"],
  [() => retry({ backoff: { jitter: 2 } }), "jitter"],
  [() => retry({ backoff: { factor: 0.5 } }), "factor"],
  [() => before("log"), "function"],
])("refuses %s", (make, named) => {
  expect(thrownBy(make)).toEqual(coded("INVALID_ARGUMENT", named));
});
