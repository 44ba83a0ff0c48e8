import fc from "fast-check";
import { expect, test } from "vitest";
import { KeyOrder } from "./key-order.js";

const PREFIXES = ["", "a", "b", "b1", "b12", "c", "zz"];

const run = fc.record({
  verb: fc.constantFrom("insert", "insert", "remove", "scan"),
  letter: fc.constantFrom("a", "b", "c"),
  first: fc.nat(3000),
  count: fc.nat(1500),
  stride: fc.constantFrom(1, -1, 7, 611),
});

test("scans agree with a sorted list, however inserts, removals and scans are mixed", () => {
  const property = fc.property(fc.array(run, { maxLength: 14, size: "max" }), (runs) => {
    const keys = [""];
    const present = new Map();
    const order = new KeyOrder({ keyOf: (vertex) => keys[vertex] });
    for (const { verb, letter, first, count, stride } of runs) {
      const keyAt = (step) => letter + String((first + 3001 + step * stride) % 3001);
      if (verb === "scan") {
        const seen = [];
        for (const vertex of order.from(keyAt(0))) if (seen.push(keys[vertex]) > count) break;
        const expected = [...present.keys()].filter((key) => key >= keyAt(0)).sort();
        expect(seen.join()).toBe(expected.slice(0, count + 1).join());
        continue;
      }
      for (let step = 0; step < count; step++) {
        const key = keyAt(step);
        if (verb === "insert" && !present.has(key)) {
          present.set(key, keys.push(key) - 1);
          order.insert(key, present.get(key));
        } else if (verb === "remove" && present.has(key)) {
          order.remove(key, present.get(key));
          present.delete(key);
        }
      }
    }
    const all = [...present.keys()].sort();
    for (const prefix of PREFIXES) {
      const found = [...order.withPrefix(prefix)].flatMap((part) => [...part].map((v) => keys[v]));
      expect(found.sort().join()).toBe(all.filter((key) => key.startsWith(prefix)).join());
    }
    expect([...order.from("")].map((vertex) => keys[vertex]).join()).toBe(all.join());
  });
  fc.assert(property, { seed: 1, numRuns: 60 });
});
