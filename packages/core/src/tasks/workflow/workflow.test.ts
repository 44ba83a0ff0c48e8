import { describe, expect, test, vi } from "vitest";
import { coded, thrownBy, watch } from "../../collections/test-support/outcome.js";
import { Graph } from "../../graph/index.js";
import { CycleError, sleep, Workflow, WorkflowError } from "../index.js";
import { deafWait, fail, pass, useFakeClock } from "../test-support/fake-clock.js";

useFakeClock();
const nap = (ms, result) => (job) => sleep(ms, job).then(() => result);
const states = (flow) =>
  flow
    .jobs()
    .map(({ state }) => state)
    .join(" ");
const edges = (flow) =>
  flow
    .toGraph()
    .edges()
    .map(({ tail, head }) => `${tail}${head}`);
const chain = (options) =>
  new Workflow(options)
    .addJob("a", nap(10, 1))
    .addJob("b", nap(10, 2), { after: ["a"] })
    .addJob("c", ({ results }) => results.b + 1, { after: ["b"] });

describe("running", () => {
  test("five jobs compute 2(x + 100) + 3y - 10", async () => {
    let [x, y, sum] = [100, 200, 0];
    const flow = new Workflow({ name: "exec" });
    flow.addJob(5, () => (sum = x + y));
    flow.addJob(4, () => (y -= 10));
    flow.addJob(3, () => (y *= 3));
    flow.addJob(2, () => (x *= 2));
    flow.addJob(1, () => (x += 100));
    flow.addDependency(1, 2).addDependency(3, 4).addDependency(2, 5).addDependency(4, 5);
    flow.start();
    expect(await flow.wait()).toStrictEqual({ 1: 200, 2: 400, 3: 600, 4: 590, 5: 990 });
    expect([sum, flow.state]).toEqual([990, "success"]);
  });

  test("a job starts when its own dependencies end, not when its whole level does", async () => {
    const flow = chain().addJob("slow", nap(100));
    flow.start();
    await pass(100);
    expect(flow.job("b")).toEqual({
      ...{ id: "b", state: "success", attempts: 1, result: 2, error: undefined },
      ...{ startedAt: new Date(10), endedAt: new Date(20), durationMs: 10 },
    });
  });

  test("results hold the direct dependencies, whatever their ids", async () => {
    const ids = ["__proto__", "constructor", "hasOwnProperty", "a\0b", "0", "", "🏮"];
    const flow = new Workflow().addJob("other", () => 0);
    for (const id of ids) flow.addJob(id, () => ({ id }));
    flow.addJob("last", ({ results }) => results, { after: ids });
    const { last } = await flow.run();
    expect(new Map(Object.entries(last))).toEqual(new Map(ids.map((id) => [id, { id }])));
  });

  test("an empty workflow succeeds", async () => {
    expect(await new Workflow().run()).toEqual({});
  });

  test("a chain of 50,000 jobs needs no stack", async () => {
    vi.useRealTimers();
    const flow = new Workflow().addJob(0, () => 0);
    const next = ({ id, results }) => results[id - 1] + 1;
    for (let id = 1; id < 50_000; id++) flow.addJob(id, next, { after: [id - 1] });
    expect((await flow.run())[49_999]).toBe(49_999);
    vi.useFakeTimers();
  });

  test("raising the limit starts ready jobs", () => {
    const flow = new Workflow({ concurrency: 1 }).addJob(1, nap(9)).addJob(2, nap(9));
    flow.start();
    expect(states(flow)).toBe("running waiting");
    flow.concurrency = 2;
    expect(states(flow)).toBe("running running");
    flow.stop();
  });
});

describe("failure", () => {
  test.each([
    [false, "failed waiting waiting success"],
    [true, "failed waiting waiting stopped"],
  ])("with stopOnError %s ends as %s", async (stopOnError, expected) => {
    const flow = chain({ stopOnError }).putJob("a", fail("no data")).addJob("apart", nap(50));
    const run = watch(flow.run());
    await pass(50);
    expect([flow.state, states(flow)]).toEqual(["failed", expected]);
    expect(run.value).toBeInstanceOf(WorkflowError);
    expect(run.value).toEqual(coded("UNKNOWN", 'job "a" failed: no data'));
    expect([run.value.cause, run.value.failures]).toEqual([new Error("no data"), [flow.job("a")]]);
  });

  test("each attempt has its own timeout and signal, and a hung one does not block the next", async () => {
    const signals = [];
    const work = ({ attempt, signal }) =>
      signals.push(signal) && attempt < 3 ? new Promise(() => {}) : "ok";
    const options = { timeoutMs: 100, retries: 2, backoff: { delayMs: 10, jitter: 0 } };
    const flow = new Workflow().addJob("fetch", work, options);
    const retries = [];
    flow.on("retry", ({ job, delayMs }) => retries.push(`${job.error.code} ${delayMs}`));
    flow.start();
    await pass(230);
    expect(flow.job("fetch")).toMatchObject({ result: "ok", error: undefined, durationMs: 230 });
    expect(retries).toEqual(["DEADLINE_EXCEEDED 10", "DEADLINE_EXCEEDED 20"]);
    expect(signals.map(({ aborted }) => aborted)).toEqual([true, true, false]);
  });

  test("a late result does not undo a timeout, and idle waits for it", async () => {
    const flow = new Workflow().addJob("deaf", () => deafWait(100), { timeoutMs: 10 });
    const [run, idle] = [watch(flow.run()), watch(flow.idle())];
    await pass(10);
    expect([run.value, idle.state]).toEqual([coded("DEADLINE_EXCEEDED"), "pending"]);
    await pass(90);
    expect([states(flow), idle.state]).toEqual(["failed", "fulfilled"]);
  });

  test.each([
    [() => false, "work"],
    [fail("retryIf"), "retryIf"],
  ])("retryIf can end the retries", async (retryIf, message) => {
    const flow = new Workflow().addJob("a", fail("work"), { retries: 5, retryIf });
    await expect(flow.run()).rejects.toThrow(`failed: ${message}`);
    expect(flow.job("a").attempts).toBe(1);
  });
});

describe("control", () => {
  test.each(["resume", "start"])(
    "a pause lets running jobs end, and %s carries on",
    async (verb) => {
      const flow = chain();
      const run = flow.run();
      expect([flow.resume(), flow.pause(), flow.pause()]).toEqual([false, true, false]);
      await pass(100);
      expect([flow.state, states(flow)]).toEqual(["paused", "success waiting waiting"]);
      flow[verb]();
      await pass(10);
      expect([await run, flow.job("a").endedAt]).toEqual([{ a: 1, b: 2, c: 3 }, new Date(10)]);
    },
  );

  test("after a stop it starts from scratch; after a success only once reset", async () => {
    const flow = chain();
    await expect(flow.wait()).rejects.toEqual(coded("FAILED_PRECONDITION", "not been started"));
    const controller = new AbortController();
    const stopped = watch(flow.run(controller));
    expect(thrownBy(() => flow.start())).toEqual(coded("FAILED_PRECONDITION", "running"));
    await pass(15);
    controller.abort("enough");
    expect([flow.state, states(flow)]).toEqual(["stopped", "success stopped waiting"]);
    flow.start();
    expect(states(flow)).toBe("running waiting waiting");
    await pass(20);
    expect(stopped.value).toMatchObject({ code: "CANCELLED", cause: "enough" });
    expect([await flow.run(), flow.stop()]).toEqual([{ a: 1, b: 2, c: 3 }, false]);
    expect(thrownBy(() => flow.removeJob("a"))).toEqual(coded("FAILED_PRECONDITION", "reset"));
    flow.reset();
    expect([flow.state, states(flow.removeJob("a"))]).toEqual(["waiting", "waiting waiting"]);
  });

  test.each([
    [{ as: "success", result: 41 }, "success", "success success success", 42],
    [undefined, "failed", "success failed waiting", undefined],
  ])("stopJob with %j", async (options, state, jobStates, result) => {
    const flow = chain().putJob("b", nap(1000), { retries: 3 });
    flow.start();
    expect(flow.stopJob("b", options)).toBe(false);
    await pass(15);
    expect(flow.stopJob("b", options)).toBe(true);
    await pass(0);
    expect([flow.state, states(flow), flow.job("c").result]).toEqual([state, jobStates, result]);
  });

  test("runJob runs one job, on given or remembered results", async () => {
    const flow = chain();
    await expect(flow.runJob("c")).rejects.toEqual(
      coded("FAILED_PRECONDITION", '"b" has no result'),
    );
    expect(await flow.runJob("c", { results: { b: 9 } })).toBe(10);
    expect([flow.state, states(flow)]).toEqual(["waiting", "waiting waiting success"]);
    const alone = flow.runJob("b");
    expect(thrownBy(() => flow.start())).toEqual(coded("FAILED_PRECONDITION", 'running job "b"'));
    await pass(10);
    expect([await alone, await flow.runJob("c")]).toEqual([2, 3]);
    const stopped = flow.runJob("a");
    flow.stop("enough");
    await expect(stopped).rejects.toBe("enough");
  });
});

describe("events", () => {
  test("come in order, and a listener's pause precedes the next job", async () => {
    const flow = chain();
    const log = [];
    flow.on("state", ({ state }) => log.push(state));
    const off = flow.on("job", ({ job, finished, total }) => {
      log.push(`${job.id} ${job.state} ${finished}/${total}`);
      if (job.state === "success") flow.pause();
    });
    flow.start();
    await pass(100);
    off();
    flow.resume();
    flow.reset();
    expect(log.join()).toBe("running,a running 0/3,a success 1/3,paused,running,stopped,waiting");
  });

  test("a listener's error is reported apart, and the run goes on", async () => {
    const report = vi.spyOn(globalThis, "queueMicrotask").mockImplementation(() => {});
    const flow = new Workflow().addJob("a", () => 1);
    flow.on("job", fail("listener"));
    const results = await flow.run();
    const [[rethrow]] = report.mock.calls;
    report.mockRestore();
    expect(results).toEqual({ a: 1 });
    expect(rethrow).toThrow("listener");
  });
});

describe("editing", () => {
  test("a cycle is refused with its path, and changes nothing", () => {
    const flow = chain()
      .addJob("d", () => {})
      .addDependency("d", "a");
    const error = thrownBy(() => flow.addDependency("c", "a"));
    expect(error).toBeInstanceOf(CycleError);
    expect(error.message).toBe('running "a" after "c" would close a cycle: "a" → "b" → "c" → "a"');
    expect(thrownBy(() => flow.putJob("a", () => {}, { after: ["b"] })).cycle).toEqual(["a", "b"]);
    expect(thrownBy(() => flow.addJob("e", () => {}, { after: ["e"] })).cycle).toEqual(["e"]);
    expect([edges(flow), flow.hasJob("e")]).toEqual([["ab", "bc", "da"], false]);
  });

  test("jobs and dependencies can be replaced and removed", () => {
    const flow = chain().putJob("c", () => {}, { after: ["a", "a"] });
    expect(edges(flow.addDependency("a", "b"))).toEqual(["ab", "ac"]);
    expect(edges(flow.removeDependency("a", "b"))).toEqual(["ac"]);
    expect(edges(flow.removeJob("a"))).toEqual([]);
  });

  test("a run follows the edits", async () => {
    const flow = chain().removeJob("a").removeJob("b");
    flow.addJob("a", () => 5).addJob("b", ({ results }) => results.a * 2, { after: ["a"] });
    expect(await flow.addDependency("b", "c").run()).toEqual({ a: 5, b: 10, c: 11 });
  });

  test.each([
    [(flow) => flow.addJob("a", () => {}), "ALREADY_EXISTS", '"a"'],
    [(flow) => flow.addJob("x", () => {}, { after: ["a", "z"] }), "NOT_FOUND", '"z"'],
    [(flow) => flow.addJob("x", () => {}, { after: "ab" }), "INVALID_ARGUMENT", "array"],
    [(flow) => flow.addJob("x", () => {}, { timeout: 5 }), "INVALID_ARGUMENT", '"timeout"'],
    [(flow) => flow.addJob("x", () => {}, { retries: 1.5 }), "INVALID_ARGUMENT", "retries"],
    [(flow) => flow.addJob("x", Promise.resolve()), "INVALID_ARGUMENT", "function"],
    [(flow) => flow.addJob(null, () => {}), "INVALID_ARGUMENT", "id"],
    [(flow) => flow.removeDependency("a", "c"), "NOT_FOUND", "does not depend"],
    [(flow) => flow.job("z"), "NOT_FOUND", '"z"'],
    [(flow) => flow.stopJob("a", { as: "ok" }), "INVALID_ARGUMENT", "success"],
    [(flow) => flow.on("done", () => {}), "INVALID_ARGUMENT", '"done"'],
    [(flow) => (flow.concurrency = 0), "INVALID_ARGUMENT", "concurrency"],
  ])("refuses %s", (change, code, text) => {
    const flow = chain();
    expect(thrownBy(() => change(flow))).toEqual(coded(code, text));
    expect([flow.jobs().length, edges(flow)]).toEqual([3, ["ab", "bc"]]);
  });
});

describe("graphs", () => {
  const graphOf = (pairs, options) =>
    Graph.from(
      { edges: pairs.map(([tail, head]) => ({ tail, head })) },
      { directed: true, ...options },
    );

  test("jobs come from a record, a function or the vertices' values", async () => {
    const graph = graphOf(["ab", "ab"], { multi: true });
    const jobs = { a: () => 1, b: { run: ({ results }) => results.a + 1, retries: 1 } };
    for (const key of ["a", "b"]) graph.putVertex(key, { value: jobs[key] });
    for (const options of [{ jobs }, { jobs: ({ key }) => jobs[key] }, undefined]) {
      expect(await Workflow.fromGraph(graph, options).run()).toEqual({ a: 1, b: 2 });
    }
  });

  test.each([
    [graphOf(["ab", "ba"]), "FAILED_PRECONDITION", '"a" → "b" → "a"'],
    [graphOf(["ab"], { directed: false }), "INVALID_ARGUMENT", "directed"],
    [graphOf([["a", "toString"]]), "NOT_FOUND", '"toString"'],
    [graphOf([[1, "1"]]), "ALREADY_EXISTS", '"1"'],
  ])("refuses graph %#", (graph, code, text) => {
    const jobs = { a() {}, b() {}, 1() {} };
    expect(thrownBy(() => Workflow.fromGraph(graph, { jobs }))).toEqual(coded(code, text));
  });

  test("DOT colours jobs by state, and quotes their ids", async () => {
    const flow = new Workflow()
      .addJob('a"b\\', fail("no"))
      .addJob("/x:y", () => {}, { after: ['a"b\\'] });
    await flow.run().catch(() => {});
    const dot = flow.toDot();
    expect(dot).toContain(String.raw`label="a\"b\\\nfailed", fillcolor="lightcoral"`);
    expect(dot).toContain(String.raw`label="/x:y\nwaiting", fillcolor="white"`);
    expect(dot).toContain(String.raw`"a\"b\\" -> "/x:y"`);
  });
});
