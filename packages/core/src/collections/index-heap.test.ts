import fc from "fast-check";
import { expect, test } from "vitest";
import { IndexHeap } from "./index-heap.js";

test("pops by priority and then by index, whatever was added or moved", () => {
  const step = fc.option(fc.tuple(fc.nat(39), fc.integer({ min: -5, max: 5 })), { freq: 4 });
  fc.assert(
    fc.property(fc.array(step, { maxLength: 150, size: "max" }), (steps) => {
      const heap = new IndexHeap(40);
      const model = new Map();
      for (const entry of steps) {
        if (entry) {
          heap.set(...entry);
          model.set(...entry);
        } else {
          const least = [...model].sort((a, b) => a[1] - b[1] || a[0] - b[0])[0]?.[0] ?? -1;
          expect(heap.pop()).toBe(least);
          model.delete(least);
        }
        expect([heap.size, heap.has(7)]).toEqual([model.size, model.has(7)]);
      }
    }),
  );
});
