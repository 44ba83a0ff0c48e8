// Random DAGs under random commands, given from outside, from listeners, from the jobs themselves
// and from their abort handlers. A failure prints fast-check's seed and the smallest case.
import fc from "fast-check";
import { expect, test, vi } from "vitest";
import { listenersOn, watch } from "../../collections/test-support/outcome.js";
import { sleep, Workflow } from "../index.js";
import { deafWait, pass, useFakeClock } from "../test-support/fake-clock.js";

useFakeClock();
const duration = fc.integer({ min: 1, max: 12 });
const jobSpec = fc.record({
  after: fc.array(fc.nat(), { maxLength: 3 }),
  ms: fc.nat(12),
  deaf: fc.boolean(),
  failures: fc.constantFrom(0, 0, 0, 1, 2),
  retries: fc.nat(2),
  delayMs: fc.nat(4),
  timeoutMs: fc.option(duration, { nil: undefined, freq: 2 }),
});
const command = fc.record({
  verb: fc.constantFrom(
    "pause",
    "resume",
    "resume",
    "stop",
    "reset",
    "start",
    "start",
    "pass",
    "fail",
  ),
  from: fc.constantFrom("outside", "outside", "listener", "job", "abort"),
  afterMs: fc.nat(8),
  target: fc.nat(),
});
const scenario = fc.record({
  concurrency: fc.integer({ min: 1, max: 4 }),
  stopOnError: fc.boolean(),
  specs: fc.array(jobSpec, { minLength: 1, maxLength: 12 }),
  commands: fc.array(command, { maxLength: 12 }),
});

class Simulation {
  faults = [];
  runs = [];
  signal = new AbortController().signal;
  pending = { listener: [], job: [], abort: [] };
  /** The attempts begun in this run, by job. */
  attempts = new Map();
  running = 0;

  constructor({ concurrency, stopOnError, specs }) {
    this.flow = new Workflow({ concurrency, stopOnError });
    this.after = specs.map(({ after }, id) => (id === 0 ? [] : after.map((n) => n % id)));
    for (const [id, spec] of specs.entries()) {
      const { retries, timeoutMs, delayMs } = spec;
      const options = {
        after: this.after[id],
        retries,
        timeoutMs,
        backoff: { delayMs, jitter: 0 },
      };
      this.flow.addJob(id, (context) => this.work(spec, context), options);
    }
    for (const type of ["job", "state", "retry"]) this.flow.on(type, () => this.next("listener"));
  }

  check(holds, fault) {
    if (!holds) this.faults.push(fault);
  }

  async work({ ms, deaf, failures, retries }, { id, attempt, signal, results }) {
    const { flow } = this;
    this.check(++this.running <= flow.concurrency, "the limit was passed");
    this.check(flow.state === "running", `${id} started while ${flow.state}`);
    this.check(attempt === (this.attempts.get(id) ?? 0) + 1, `${id} started twice`);
    this.check(attempt <= retries + 1, `${id} was retried too often`);
    this.attempts.set(id, attempt);
    for (const first of this.after[id]) {
      const isReady = flow.job(first).state === "success" && this.attempts.has(first);
      this.check(isReady && results[first] === `result ${first}`, `${id} started early`);
    }
    signal.addEventListener("abort", () => this.next("abort"));
    this.next("job");
    try {
      if (ms > 0) await (deaf ? deafWait(ms) : sleep(ms, { signal }));
    } finally {
      this.running--;
    }
    if (attempt <= failures) throw new Error("planned");
    return `result ${id}`;
  }

  next(from) {
    if (this.pending[from].length > 0) this.obey(this.pending[from].shift());
  }

  obey({ verb, target }) {
    const { flow } = this;
    const id = target % this.after.length;
    if (verb === "pass") flow.stopJob(id, { as: "success", result: `result ${id}` });
    else if (verb === "fail") flow.stopJob(id);
    else if (verb !== "start") flow[verb]();
    else if (flow.state !== "running") {
      if (flow.state !== "paused") this.attempts.clear();
      this.runs.push(watch(flow.run({ signal: this.signal })));
    }
  }
}

test("no job starts early or twice, the limit holds, and no timer or listener is left", async () => {
  const endings = new Set();
  const property = fc.asyncProperty(scenario, async (given) => {
    const simulation = new Simulation(given);
    const { flow, faults, runs } = simulation;
    simulation.obey({ verb: "start" });
    for (const command of given.commands) {
      await pass(command.afterMs);
      if (command.from === "outside") simulation.obey(command);
      else simulation.pending[command.from].push(command);
    }
    // Every wait is a timer, so once the run is over and the jobs have returned there must be none.
    while (flow.state === "running" || flow.resume() || simulation.running > 0) {
      await pass(0);
      const isBusy = flow.state === "running" || simulation.running > 0;
      if (isBusy) expect(vi.getTimerCount(), "stuck").toBeGreaterThan(0);
      if (isBusy) await vi.advanceTimersToNextTimerAsync();
    }
    await flow.idle();
    expect([faults, vi.getTimerCount(), listenersOn(simulation.signal)]).toEqual([[], 0, 0]);
    await pass(0);
    expect(runs.filter(({ state }) => state === "pending")).toEqual([]);

    const states = flow.jobs().map(({ state }) => state);
    endings.add(flow.state);
    expect(states).not.toContain("running");
    if (flow.state === "success") expect(new Set(states)).toEqual(new Set(["success"]));
    if (flow.state === "failed") expect(states).toContain("failed");
    if (flow.state === "failed" && !given.stopOnError) {
      const isBlocked = simulation.after.map((ids) => ids.some((id) => states[id] !== "success"));
      expect(states.map((state) => state === "waiting")).toEqual(isBlocked);
    }
  });
  await fc.assert(property, { numRuns: 600 });
  expect(endings).toEqual(new Set(["success", "failed", "stopped", "waiting"]));
});
