import fc from "fast-check";
import { expect, test } from "vitest";
import { PriorityQueue } from "./index.js";
import { coded, thrownBy } from "./test-support/outcome.js";

test("agrees with a stably sorted list, with repeated items and tied priorities", () => {
  const step = fc.tuple(
    fc.constantFrom("push", "push", "push", "push", "pop", "update", "delete"),
    fc.nat(12),
    fc.constantFrom(-Infinity, -1, 0, 0.5, 1, 2, 3, Infinity),
  );
  const property = fc.property(fc.array(step, { maxLength: 100, size: "max" }), (steps) => {
    const queue = new PriorityQueue();
    let model = [];
    const sorted = () => model.toSorted((a, b) => a.priority - b.priority || 0);
    for (const [verb, item, priority] of steps) {
      const copies = model.filter((entry) => entry.item === item);
      if (verb === "push") {
        queue.push(item, priority);
        model.push({ item, priority });
      } else if (verb === "pop") {
        const [first] = sorted();
        expect([queue.peek(), queue.peekPriority()]).toEqual([first?.item, first?.priority]);
        expect(queue.pop()).toBe(first?.item);
        model = model.filter((entry) => entry !== first);
      } else if (verb === "update") {
        expect(queue.update(item, priority)).toBe(copies.length > 0);
        for (const copy of copies) copy.priority = priority;
      } else {
        expect(queue.delete(item)).toBe(copies.length > 0);
        expect(queue.has(item)).toBe(false);
        model = model.filter((entry) => entry.item !== item);
      }
    }
    const expected = sorted().map(({ item }) => item);
    expect([...queue]).toEqual(expected);
    expect([...queue.drain()]).toEqual(expected);
  });
  fc.assert(property);
});

test.each([NaN, "1", undefined])("refuses the priority %s and changes nothing", (priority) => {
  const queue = new PriorityQueue([["a", 1]]);
  expect(thrownBy(() => queue.push("b", priority))).toEqual(coded("INVALID_ARGUMENT", "priority"));
  expect(thrownBy(() => queue.update("a", priority))).toEqual(coded("INVALID_ARGUMENT"));
  expect([queue.size, queue.peekPriority()]).toEqual([1, 1]);
});

test("forgets its index when cleared", () => {
  const queue = new PriorityQueue([["a", 1]]);
  expect(queue.has("a")).toBe(true);
  queue.clear();
  expect(queue.has("a")).toBe(false);
});
