import fc from "fast-check";
import { expect, test } from "vitest";
import { BoundedQueue } from "./index.js";
import { coded, collect, flush, listenersOn, thrownBy, watch } from "./test-support/outcome.js";

test("each accepted item comes out once and in order, whatever is aborted", async () => {
  const step = fc.tuple(fc.constantFrom("push", "pop", "tryPush", "abort", "flush"), fc.nat(2));
  const steps = fc.array(step, { maxLength: 60, size: "max" });
  const property = fc.asyncProperty(fc.nat(3), steps, async (capacity, script) => {
    const queue = new BoundedQueue(capacity);
    const controllers = [0, 1, 2].map(() => new AbortController());
    const pushes = [];
    const pops = [];
    for (const [item, [verb, which]] of script.entries()) {
      const { signal } = controllers[which];
      if (verb === "push") pushes.push(watch(queue.push(item, { signal }).then(() => item)));
      if (verb === "pop") pops.push(watch(queue.pop({ signal })));
      if (verb === "tryPush" && queue.tryPush(item)) pushes.push(watch(Promise.resolve(item)));
      if (verb === "abort") controllers.splice(which, 1, new AbortController())[0].abort();
      if (verb === "flush") await flush();
      expect(queue.size).toBeLessThanOrEqual(capacity);
    }
    queue.close();
    await flush();
    const values = (calls) =>
      calls.filter((call) => call.state === "fulfilled").flatMap((call) => call.value ?? []);
    expect([...values(pops), ...queue.drain()]).toEqual(values(pushes));
    expect([...pushes, ...pops].filter((call) => call.state === "pending")).toEqual([]);
    expect(controllers.map(({ signal }) => listenersOn(signal))).toEqual([0, 0, 0]);
  });
  await fc.assert(property);
});

test.each([0, 2])("with capacity %i, a push waits for a pop", async (capacity) => {
  const queue = new BoundedQueue(capacity);
  for (let n = 0; n < capacity; n++) await queue.push(n);
  const push = watch(queue.push(capacity));
  await flush();
  expect(push.state).toBe("pending");
  expect(await queue.pop()).toBe(0);
  await flush();
  expect([push.state, queue.size]).toEqual(["fulfilled", capacity]);
});

test("closing refuses writers, and lets readers finish", async () => {
  const queue = new BoundedQueue(2);
  await queue.push(undefined);
  await queue.push(1);
  const waiting = queue.push(2);
  queue.close();
  await expect(waiting).rejects.toEqual(coded("FAILED_PRECONDITION", "closed"));
  await expect(queue.push(3)).rejects.toEqual(coded("FAILED_PRECONDITION"));
  expect(queue.tryPush(3)).toBe(false);
  expect(await collect(queue)).toEqual([undefined, 1]);
  expect(await queue.pop()).toBeUndefined();
});

test("a failure reaches readers after the items", async () => {
  const queue = new BoundedQueue(2);
  queue.tryPush(1);
  queue.close(new Error("the source broke"));
  expect(await queue.pop()).toBe(1);
  await expect(collect(queue)).rejects.toThrow("the source broke");
});

test("a loop can be aborted, and a thousand waits share one listener", async () => {
  const queue = new BoundedQueue(1);
  const controller = new AbortController();
  const loops = Array.from({ length: 1000 }, () => watch(collect(queue.values(controller))));
  expect(listenersOn(controller.signal)).toBe(1);
  controller.abort("enough");
  await flush();
  expect(new Set(loops.map(({ value }) => value))).toEqual(new Set(["enough"]));
  expect([listenersOn(controller.signal), queue.tryPush(1), queue.size]).toEqual([0, true, 1]);
});

test("a light item waits behind a heavy one, until that gives up", async () => {
  const queue = new BoundedQueue(5, { weigh: (text) => text.length });
  const controller = new AbortController();
  await queue.push("abc");
  watch(queue.push("defg", controller));
  const light = watch(queue.push("h"));
  await flush();
  expect(light.state).toBe("pending");
  controller.abort();
  await flush();
  expect(light.state).toBe("fulfilled");
  expect([...queue.drain()]).toEqual(["abc", "h"]);
  expect([queue.tryPush("heavier than all"), queue.tryPush("a")]).toEqual([true, false]);
});

test.each([-1, 1.5, NaN, undefined])("refuses the capacity %s", (capacity) => {
  expect(thrownBy(() => new BoundedQueue(capacity))).toEqual(coded("INVALID_ARGUMENT", "capacity"));
});
