import { expect, test } from "vitest";
import { Broadcast } from "./index.js";
import { coded, collect, flush, listenersOn, thrownBy, watch } from "./test-support/outcome.js";

test("every subscriber gets every message since it joined, then the end", async () => {
  const broadcast = new Broadcast();
  const early = collect(broadcast.subscribe());
  broadcast.publish(1);
  const late = broadcast.subscribe();
  const odd = broadcast.subscribe({ filter: (n) => n % 2 === 1 });
  expect([broadcast.publish(2), broadcast.publish(3)]).toEqual([2, 3]);
  broadcast.close();
  expect([await early, await collect(late), await collect(odd)]).toEqual([[1, 2, 3], [2, 3], [3]]);
  expect(thrownBy(() => broadcast.publish(4))).toEqual(coded("FAILED_PRECONDITION"));
});

test("a subscriber that stalls for a million messages holds 1,024 and is told", async () => {
  const broadcast = new Broadcast();
  const stalled = broadcast.subscribe();
  for (let n = 0; n < 1_000_000; n++) broadcast.publish(n);
  expect(broadcast.subscriberCount).toBe(0);
  expect([...stalled.drain()]).toEqual([...Array(1024).keys()]);
  await expect(stalled.next()).rejects.toEqual(coded("RESOURCE_EXHAUSTED", "fell behind"));
});

test.each([
  ["drop-oldest", [4, 5]],
  ["drop-newest", [1, 2]],
])("%s keeps %j and counts the rest", (overflow, kept) => {
  const broadcast = new Broadcast({ capacity: 2 });
  const subscription = broadcast.subscribe({ overflow });
  for (const n of [1, 2, 3, 4, 5]) broadcast.publish(n);
  expect([...subscription.drain()]).toEqual(kept);
  expect([subscription.dropped, subscription.closed]).toEqual([3, false]);
});

test("drop-oldest drops as many as a heavy message needs", () => {
  const broadcast = new Broadcast({ capacity: 4, overflow: "drop-oldest", weigh: (s) => s.length });
  const subscription = broadcast.subscribe();
  for (const text of ["a", "b", "c", "def"]) broadcast.publish(text);
  expect([[...subscription.drain()], subscription.dropped]).toEqual([["c", "def"], 2]);
});

test("send waits for the slowest subscriber, or for it to leave", async () => {
  const broadcast = new Broadcast({ capacity: 1 });
  const [slow, leaver] = [broadcast.subscribe(), broadcast.subscribe()];
  await broadcast.send(1);
  const sent = watch(broadcast.send(2));
  await slow.next();
  await flush();
  expect(sent.state).toBe("pending");
  leaver.close();
  await flush();
  expect([sent.value, [...slow.drain()], slow.dropped]).toEqual([1, [2], 0]);
});

test("an aborted send leaves the subscriber in place", async () => {
  const broadcast = new Broadcast({ capacity: 1 });
  const subscription = broadcast.subscribe();
  const controller = new AbortController();
  broadcast.publish(1);
  const sent = broadcast.send(2, controller);
  controller.abort("late");
  await expect(sent).rejects.toBe("late");
  expect([[...subscription.drain()], subscription.closed]).toEqual([[1], false]);
});

test("a filter that throws fails its own subscriber only", async () => {
  const broadcast = new Broadcast();
  const broken = broadcast.subscribe({ filter: (message) => message.a.b });
  const sound = broadcast.subscribe();
  expect(broadcast.publish({})).toBe(1);
  await expect(broken.next()).rejects.toThrow(TypeError);
  expect(sound.size).toBe(1);
});

test.each([
  ["return", (subscription) => subscription.return()],
  ["close", (subscription) => subscription.close()],
  ["dispose", (subscription) => subscription[Symbol.dispose]()],
  ["abort", (_, controller) => controller.abort()],
])("%s frees a subscriber that is waiting for a message", async (_, leave) => {
  const broadcast = new Broadcast();
  const controller = new AbortController();
  const subscription = broadcast.subscribe({ signal: controller.signal });
  const loop = collect(subscription);
  leave(subscription, controller);
  expect([broadcast.subscriberCount, listenersOn(controller.signal)]).toEqual([0, 0]);
  expect(await loop).toEqual([]);
});

test.each([{ capacity: 0 }, { overflow: "block" }])("refuses %j", (options) => {
  const error = thrownBy(() => new Broadcast().subscribe(options));
  expect(error).toEqual(coded("INVALID_ARGUMENT", Object.keys(options)[0]));
});
