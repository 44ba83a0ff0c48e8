import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { Queue, Stack } from "./index.js";
import { MAX_ITEMS } from "./limits.js";
import { coded, thrownBy } from "./test-support/outcome.js";

describe.each([
  { Container: Queue, add: (model, item) => model.push(item) },
  { Container: Stack, add: (model, item) => model.unshift(item) },
])("$Container.name", ({ Container, add }) => {
  test("agrees with an array through bursts that grow, wrap and shrink it", () => {
    const bursts = fc.array(fc.integer({ min: -3000, max: 3000 }), { maxLength: 8 });
    const property = fc.property(bursts, (counts) => {
      const container = new Container();
      const model = [];
      let next = 0;
      for (const count of counts) {
        for (let n = 0; n < count; n++) {
          container.push(next);
          add(model, next++);
        }
        for (let n = 0; n > count; n--) if (container.pop() !== model.shift()) return false;
        expect([container.size, container.peek()]).toEqual([model.length, model[0]]);
        expect([...container].join()).toBe(model.join());
      }
      return true;
    });
    fc.assert(property, { numRuns: 30 });
  });

  test("drains undefined items, and those pushed on the way", () => {
    const container = new Container([undefined]);
    const seen = [];
    for (const item of container.drain()) if (seen.push(item) < 3) container.push(seen.length);
    expect(seen).toEqual([undefined, 1, 2]);
  });

  test("stops at its limit with nothing lost, and works again after clear", () => {
    const container = new Container();
    for (let n = 0; n < MAX_ITEMS; n++) container.push(n);
    expect(thrownBy(() => container.push(0))).toEqual(coded("RESOURCE_EXHAUSTED", "8388608"));
    expect(container.size).toBe(MAX_ITEMS);
    container.clear();
    container.push("a");
    expect([...container]).toEqual(["a"]);
  });
});
