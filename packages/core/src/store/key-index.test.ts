import fc from "fast-check";
import { expect, test } from "vitest";
import { packed } from "../wire/test-support/packed.js";
import { KeyCodes, LONG } from "./key-codes.js";
import { KeyIndex, MAX_FOUND } from "./key-index.js";
import { PortTable } from "./port-table.js";
import { NONE } from "./rows.js";

function findAll(index, keys) {
  const found = new Int32Array(keys.length);
  for (let start = 0; start < keys.length; start += MAX_FOUND) {
    index.findEach(keys, start, Math.min(keys.length, start + MAX_FOUND), found);
  }
  return [...found];
}

function codesOf(keys) {
  const codes = new KeyCodes(keys.length);
  codes.fill(keys, 0, keys.length);
  return [...codes.hashes].map((hash, at) => [hash, codes.firsts[at], codes.seconds[at]]);
}

const plain = fc.integer({ min: 1, max: 127 }).map((unit) => String.fromCharCode(unit));

test("a key has one code, as text and as bytes", () => {
  const key = fc.oneof(
    fc.string({ unit: plain, minLength: 1, maxLength: 17, size: "max" }),
    fc.string({ unit: plain, minLength: 1, maxLength: 127, size: "max" }),
  );
  const property = fc.property(fc.array(key, { minLength: 1 }), (keys) => {
    expect(packed(keys).unpack()).toEqual(keys);
    expect(codesOf(packed(keys))).toEqual(codesOf(keys));
  });
  fc.assert(property, { numRuns: 300 });
});

test.each([
  ["abcdefghijkl", false],
  ["\x01\x7f", false],
  ["abcdefghijklm", true],
  ["a\0", true],
  ["\x80", true],
  ["abcdefghijkš", true],
])("%j is long: %s", (key, isLong) => {
  expect(codesOf([key])[0][1] === LONG).toBe(isLong);
});

test("keys that differ in one character, or in their length, are different vertices", () => {
  const units = ["a", "b", "\0", "\x7f", "\xe1", "š"];
  const keys = new Set();
  for (let length = 1; length <= 17; length++) {
    for (let at = 0; at < length; at++) {
      for (const unit of units) keys.add("a".repeat(at) + unit + "a".repeat(length - at - 1));
    }
  }
  const index = new KeyIndex(new PortTable());
  const vertices = [...keys].map((key) => {
    expect(index.find(key)).toBe(NONE);
    return index.add(key);
  });
  expect([...keys].map((key) => index.find(key))).toEqual(vertices);
  expect(findAll(index, [...keys])).toEqual(vertices);
});

test.each([
  ["short", (number) => number.toString(36).padStart(12, "abcdef")],
  ["long", (number) => `a longer key, ${number.toString(36)}`],
])("%s keys with one hash are told apart", (_, keyOf) => {
  // The hash has a random seed, so a pair is looked for. It takes about 80,000 keys.
  const codes = new KeyCodes(1);
  const seen = new Map();
  let pair;
  for (let number = 1; pair === undefined; number++) {
    const key = keyOf(number * 2_654_435_761);
    codes.set(0, key);
    if (seen.has(codes.hashes[0])) pair = [seen.get(codes.hashes[0]), key];
    seen.set(codes.hashes[0], key);
  }
  const index = new KeyIndex(new PortTable());
  const expectFound = (vertices) => {
    expect(pair.map((key) => index.find(key))).toEqual(vertices);
    expect(findAll(index, pair)).toEqual(vertices);
    expect(findAll(index, packed(pair))).toEqual(vertices);
  };
  const first = index.add(pair[0]);
  expectFound([first, NONE]);
  const second = index.add(pair[1]);
  expectFound([first, second]);
  index.remove(first);
  expectFound([NONE, second]);
});
