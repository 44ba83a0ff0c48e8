import { expect, test } from "vitest";
import { coded, collect, thrownBy } from "../collections/test-support/outcome.js";
import { MemoryPubSub } from "./index.js";

test("channels are separate, and exist only while someone listens", async () => {
  const pubSub = new MemoryPubSub();
  const [a, b] = ["__proto__", ""].map((channel) => pubSub.subscribe(channel));
  expect([pubSub.publish("__proto__", 1), pubSub.publish("other", 2)]).toEqual([1, 0]);
  expect([a.size, b.size, pubSub.subscriberCount(), pubSub.subscriberCount("")]).toEqual([
    1, 0, 2, 1,
  ]);
  for await (const message of a) if (message === 1) break;
  expect(pubSub.channels()).toEqual([""]);
  const idleRead = b.next();
  await b.return();
  expect([(await idleRead).done, pubSub.channels(), pubSub.subscriberCount()]).toEqual([
    true,
    [],
    0,
  ]);
});

test("a subscription that is refused, aborted already or overflowed leaves no channel", () => {
  const pubSub = new MemoryPubSub({ capacity: 1 });
  expect(thrownBy(() => pubSub.subscribe("a", { capacity: 0 }))).toEqual(coded("INVALID_ARGUMENT"));
  pubSub.subscribe("b", { signal: AbortSignal.abort() });
  pubSub.subscribe("c");
  expect([pubSub.publish("c", 1), pubSub.publish("c", 2)]).toEqual([1, 0]);
  expect([pubSub.channels(), pubSub.subscriberCount()]).toEqual([[], 0]);
});

test("subscribers are limited, and closing ends them all", async () => {
  const pubSub = new MemoryPubSub({ maxSubscribers: 1 });
  const loop = collect(pubSub.subscribe("a"));
  expect(thrownBy(() => pubSub.subscribe("b"))).toEqual(coded("RESOURCE_EXHAUSTED"));
  pubSub.close(new Error("shutting down"));
  await expect(loop).rejects.toThrow("shutting down");
  expect(thrownBy(() => pubSub.subscribe("a"))).toEqual(coded("FAILED_PRECONDITION"));
});
