import { expect, onTestFinished, test, vi } from "vitest";
import { connect } from "../index.js";
import { scriptedServer } from "../test-support/scripted-server.js";
import { Cancellation } from "../transport/cancellation.js";
import { TransportError } from "../transport/transport.js";
import { FailoverTransport } from "./failover-transport.js";

const FAILOVER_MS = 3000;
const DECLINED = "no quorum; nothing was written";
const UNSURE = "no answer; a write may or may not have been applied";
const unavailable = (progress) => new TransportError("UNAVAILABLE", `it is ${progress}`, progress);

/** Nodes on a fake clock, in the order of preference. Each has a `state` that the test sets. */
function cluster(count = 3) {
  vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout", "performance"] });
  const random = vi.spyOn(Math, "random").mockReturnValue(0.999);
  onTestFinished(() => void vi.useRealTimers());
  const nodes = Array.from({ length: count }, (_, index) => {
    const node = { name: "abc"[index], state: "up", calls: 0, probes: 0, unary };
    async function unary({ method, body, cancellation }) {
      const isProbe = method.path.includes("Health");
      node[isProbe ? "probes" : "calls"]++;
      if (node.state === "down") throw unavailable("unreachable");
      body();
      if (node.state === "paused" || (node.state === "slow" && !isProbe)) {
        await new Promise((resolve) => (cancellation.onCancel = resolve));
        cancellation.throwIfCancelled();
      }
      if (isProbe) return { body: [8, node.state === "draining" ? 2 : 1] };
      if (node.state !== "up") throw unavailable("sent");
      return node.name;
    }
    return node;
  });
  const transport = new FailoverTransport(nodes, FAILOVER_MS);
  random.mockRestore();
  const call = (fields = {}) =>
    transport
      .unary({ method: { path: "/x" }, body() {}, cancellation: new Cancellation(), ...fields })
      .catch((error) => error);
  return { nodes, call, pass: (ms) => vi.advanceTimersByTimeAsync(ms) };
}

test("calls one at a time keep to one node, and calls side by side spread", async () => {
  const { call } = cluster();
  expect([await call(), await call(), await call()]).toEqual(["a", "a", "a"]);
  expect((await Promise.all(Array.from({ length: 6 }, () => call()))).join("")).toBe("aabbcc");
});

test("a node that is down is passed over, probed at intervals, and taken back", async () => {
  const { nodes, call, pass } = cluster();
  nodes[0].state = "down";
  expect([await call(), await call()]).toEqual(["b", "b"]);
  await pass(1000);
  expect([await call(), await call()]).toEqual(["b", "b"]);
  expect(nodes[0]).toMatchObject({ calls: 1, probes: 1 });
  nodes[0].state = "up";
  await pass(1000);
  expect(await call()).toBe("b");
  await pass(0);
  expect(await call()).toBe("a");
});

test("a request that a node may have acted on goes no further, unless it is repeatable", async () => {
  const { nodes, call } = cluster();
  nodes[0].state = nodes[1].state = "draining";
  expect(await call()).toMatchObject({ code: "UNAVAILABLE", progress: "sent" });
  expect(nodes.map(({ calls }) => calls)).toEqual([1, 0, 0]);
  expect(await call({ isRepeatable: true })).toBe("c");
});

test("a node that passes probes and fails calls is left for longer each time", async () => {
  const { nodes, call, pass } = cluster();
  nodes[0].state = "without a quorum";
  for (let elapsedMs = 0; elapsedMs < 40_000; elapsedMs += 100) {
    expect(await call({ isRepeatable: true })).toBe("b");
    await pass(100);
  }
  // At once, and after 1, 2, 4, 8 and 16 seconds more.
  expect(nodes[0].calls).toBe(6);
});

test("a paused node loses its calls, and a slow one keeps them", async () => {
  const { nodes, call, pass } = cluster();
  nodes[0].state = "slow";
  const settled = vi.fn();
  void call().then(settled);
  await pass(10 * FAILOVER_MS);
  expect(settled).not.toHaveBeenCalled();
  nodes[0].state = "paused";
  await pass(FAILOVER_MS);
  expect(settled.mock.calls).toMatchObject([[{ code: "UNAVAILABLE", progress: "sent" }]]);
  expect(await call()).toBe("b");
});

test("while every node is silent, calls stay where they are", async () => {
  const { nodes, call, pass } = cluster();
  for (const node of nodes) node.state = "paused";
  const answer = call({ isRepeatable: true });
  await pass(10 * FAILOVER_MS);
  expect(nodes.map(({ calls }) => calls)).toEqual([1, 0, 0]);
  nodes[2].state = "up";
  await pass(3 * FAILOVER_MS);
  expect(await answer).toBe("c");
});

test("a paused node is left even if each call gives up sooner", async () => {
  const { nodes, call, pass } = cluster();
  nodes[0].state = "paused";
  const cancellation = new Cancellation();
  void call({ cancellation });
  await pass(100);
  cancellation.cancel();
  await pass(FAILOVER_MS);
  expect(await call()).toBe("b");
});

test("a series stays on its node, for better or worse", async () => {
  const { nodes, call } = cluster();
  const series = {};
  nodes[0].state = "down";
  expect(await call({ series })).toBe("b");
  [nodes[0].state, nodes[1].state] = ["up", "down"];
  expect(await call({ series })).toMatchObject({ progress: "unreachable" });
});

test("when all have been left, each is still tried", async () => {
  const { nodes, call } = cluster();
  for (const node of nodes) node.state = "down";
  expect(await call()).toMatchObject({ code: "UNAVAILABLE", progress: "unreachable" });
  nodes[2].state = "up";
  expect(await call()).toBe("c");
});

test.each([
  [[], {}, "give 1 to 64 addresses, not 0"],
  [["a", 7], {}, "each address must be a string"],
  [["a", "ftp://b"], {}, "the address must be"],
  ["a:1,b:2", {}, "as an array"],
  [["a", "b"], { failoverMs: 0 }, "failoverMs must be"],
  ["a", { consistency: "linear" }, "consistency must be one of session, strong"],
])("connect refuses %j with %j", (addresses, options, problem) => {
  expect(() => connect(addresses, options)).toThrow(problem);
});

test.each([
  [[DECLINED, DECLINED], "LanternError", DECLINED],
  [[UNSURE, DECLINED], "UncertainWriteError", "no quorum; the write may have been applied"],
  [[DECLINED, UNSURE], "UncertainWriteError", "no answer; the write may have been applied"],
])("a write that is answered %j is a %s", async (answers, name, message) => {
  const script = (batch, index) => batch.fail(14, answers[index]);
  await using db = connect((await scriptedServer(script)).address, { retries: 1 });
  await expect(db.addEdge("a", "b")).rejects.toMatchObject({ name, message });
});
