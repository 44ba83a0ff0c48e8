import { getEdge, Store } from "@lantern/core/internal/engine";
import { setTimeout } from "node:timers/promises";
import { expect, test } from "vitest";
import { until } from "../../test-support/test-server.js";
import { CommitQueue } from "./commit-queue.js";

const EDGE = { tail: "a", head: "b", label: "" };

/** A queue over a disk whose flushes end when the test says. */
function queueOf(options = {}) {
  const store = new Store();
  const flushes = [];
  const write = (entries) =>
    new Promise((finish, fail) => flushes.push({ size: entries.length, finish, fail }));
  const queue = new CommitQueue({
    store,
    write,
    maxQueuedBytes: 1e6,
    appliesAhead: false,
    ...options,
  });
  const entry = () => ({ timeMs: store.now(), commands: [store.plan.writeEdge("addEdge", EDGE)] });
  return {
    queue,
    add: (appendOptions = {}) => queue.append(entry(), appendOptions),
    weight: () => getEdge(store, EDGE)?.weight ?? 0,
    flush: (index) => until(() => flushes[index] ?? expect.unreachable()),
  };
}

test("a write is seen only after its flush, which those that came meanwhile share", async () => {
  const { add, weight, flush } = queueOf();
  const first = add();
  await flush(0);
  const others = [add(), add(), add()];
  expect(weight()).toBe(0);
  (await flush(0)).finish();
  await first;
  expect([weight(), (await flush(1)).size]).toEqual([1, 3]);
  (await flush(1)).fail(new Error("no room"));
  for (const other of others) await expect(other).rejects.toThrow("no room");
  expect(weight()).toBe(1);
});

test("the queue is bounded, and drops a write that its caller has given up", async () => {
  const { queue, add, weight, flush } = queueOf({ maxQueuedBytes: 50 });
  const first = add();
  await flush(0);
  const abandoned = add({ signal: AbortSignal.abort(new Error("left")) }).catch(String);
  expect(add).toThrow("maxQueuedBytes is 50");
  await setTimeout(60);
  (await flush(0)).finish();
  await first;
  expect(await abandoned).toBe("Error: left");
  expect([weight(), await queue.close(), queue.queuedBytes]).toEqual([1, 0, 0]);
});

test.each([false, true])("a task runs between entries (ahead: %s)", async (appliesAhead) => {
  const { queue, add, weight, flush } = queueOf({ appliesAhead });
  void add();
  const seen = queue.between(async () => weight());
  const last = add();
  (await flush(0)).finish();
  expect(await seen).toBe(1);
  (await flush(1)).finish();
  await last;
  expect(weight()).toBe(2);
});

test("writes that were applied ahead are tried until stored, and block others meanwhile", async () => {
  const { queue, add, weight, flush } = queueOf({ appliesAhead: true });
  expect(add()).toBeUndefined();
  await flush(0);
  add();
  (await flush(0)).fail(new Error("no room"));
  expect([(await flush(1)).size, weight()]).toEqual([2, 2]);
  expect(add).toThrow("no room");
  (await flush(1)).finish();
  await until(() => expect(queue.count).toBe(0));
  add();
  const closing = queue.close();
  (await flush(2)).fail(new Error("no room"));
  expect(await closing).toBe(1);
});
