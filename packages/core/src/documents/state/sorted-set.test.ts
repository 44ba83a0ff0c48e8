import fc from "fast-check";
import { expect, test } from "vitest";
import { compareText, orderOf, refOfVertexKey, vertexKeyOf } from "./refs.js";
import { SortedSet } from "./sorted-set.js";

test("agrees with a sorted array, and its views never change", () => {
  const run = fc.tuple(fc.boolean(), fc.nat(3000), fc.nat(1500), fc.integer({ min: 1, max: 3 }));
  const property = fc.property(fc.array(run, { maxLength: 12 }), (runs) => {
    const set = new SortedSet<number>((a, b) => a - b);
    const model = new Set<number>();
    const views = runs.map(([isPut, start, count, step]) => {
      for (let item = start; item < start + count; item += step) {
        set[isPut ? "put" : "delete"](item);
        model[isPut ? "add" : "delete"](item);
      }
      return { view: set.view(), items: [...model].sort((a, b) => a - b), start, count };
    });
    for (const { view, items, start, count } of views) {
      const range = (item) => (item < start ? -1 : item > start + count ? 1 : 0);
      const inRange = items.filter((item) => range(item) === 0);
      expect([view.size, view.first, view.last]).toEqual([items.length, items[0], items.at(-1)]);
      expect([...view.scan()].join()).toBe(items.join());
      expect([...view.scan(range, true)].reverse().join()).toBe(inRange.join());
      expect(view.find(range)).toBe(inRange[0]);
    }
  });
  fc.assert(property, { numRuns: 50 });
});

test("text is in the order of its UTF-8 bytes", () => {
  const text = fc.string({
    unit: fc.constantFrom("a", "é", "\ud7ff", "\uffff", "😀", "\u{10ffff}"),
  });
  const property = fc.property(text, text, (a, b) => {
    expect(Math.sign(compareText(a, b))).toBe(Buffer.compare(Buffer.from(a), Buffer.from(b)));
    expect([0, Math.sign(compareText(a, b))]).toContain(Math.sign(orderOf(a) - orderOf(b)));
  });
  fc.assert(property);
});

test("a ref and its vertex key stand for each other alone", () => {
  const name = fc.string({ unit: fc.constantFrom("a", ":", "%", "%3A", "%25"), minLength: 1 });
  const property = fc.property(name, name, (gtype, gid) => {
    expect(refOfVertexKey(vertexKeyOf({ gtype, gid }))).toEqual({ gtype, gid });
  });
  fc.assert(property);
  expect(["a%b:c", "a%3a:c", ":c", "c"].map(refOfVertexKey)).toEqual(Array(4).fill(undefined));
});
