import { parse } from "@bufbuild/cel";
import fc from "fast-check";
import { expect, test } from "vitest";
import { Expression } from "./index.js";
import { shortcutOf, UNSURE } from "./shortcut.js";

const KEYS = ["a", "b", "constructor"];
const scalar = fc.oneof(
  { weight: 8, arbitrary: fc.constantFrom("", "x", "xy", "1", 0, -0, 1, 1.5, 0n, 1n, true, false) },
  fc.constantFrom(null, undefined, NaN, Infinity, 2 ** 53, 2n ** 53n + 1n, new Date(0)),
  fc.constant(Uint8Array.of(120)),
);
const mapOf = (value) =>
  fc.record(Object.fromEntries(KEYS.map((key) => [key, value])), { requiredKeys: ["a"] });
const list = fc.array(fc.oneof({ weight: 9, arbitrary: scalar }, mapOf(scalar)), { maxLength: 3 });
const subject = mapOf(fc.oneof(scalar, scalar, list, mapOf(fc.oneof(scalar, list))));

const literal = fc.constantFrom(
  ...["''", "'x'", "'y'", "'a'", "0", "1", "-1", "1.0", "1.5", "1u", "true", "false", "null"],
  ...["b'x'", "9007199254740993", "9007199254740992.0", "[]", "['x', 1]", "[1.0, null]", "int"],
);
const key = fc.constantFrom(...KEYS);
const step = fc.oneof(
  key.map((name) => `.${name}`),
  fc.constantFrom("['a']", "[0]", "[1]", "[-1]", "[0.0]", "[this.b]", "[true]"),
);
const path = fc
  .tuple(key, fc.array(step, { maxLength: 1 }))
  .map(([first, steps]) => `this.${first}${steps.join("")}`);
const operand = fc.oneof(path, path, literal);
const join = (...parts) => fc.tuple(...parts).map((texts) => `(${texts.join(" ")})`);
const word = fc.constantFrom;
const { source } = fc.letrec((tie) => ({
  source: fc.oneof(
    { maxDepth: 2 },
    join(operand, word("==", "!=", "<", "<=", ">", ">=", "in"), operand),
    join(path, word(".startsWith(", ".endsWith(", ".contains("), operand, word(")")),
    join(word("has("), fc.oneof(path, word("this")), word(".a)", ".b)", ".constructor)")),
    path,
    join(word("!"), tie("source")),
    join(tie("source"), word("&&", "||", "==", "!="), tie("source")),
    join(tie("source"), word("?"), tie("source"), word(":"), tie("source")),
  ),
}));

test("a shortcut gives what the library does, errors included", () => {
  let sureCount = 0;
  const property = fc.property(source, fc.array(subject, { minLength: 30 }), (text, subjects) => {
    const shortcut = shortcutOf(parse(text).expr);
    // `evaluate` takes no shortcut. The list tells an error from a value that JSON cannot hold.
    const library = Expression.compile(`[${text}].map(v, type(v) == bool ? v : 'other')[0]`);
    for (const each of subjects) {
      const value = shortcut(each);
      if (value === UNSURE) continue;
      sureCount++;
      const expected = library.evaluate(each, 0);
      const kind = typeof value;
      if ((kind === "boolean" ? value : kind === "symbol" ? undefined : "other") !== expected) {
        throw new Error(`${String(value)} is not ${expected} for ${fc.stringify(each)}`);
      }
    }
  });
  fc.assert(property, { seed: 3, numRuns: 1000 });
  expect(sureCount).toBeGreaterThan(8000);
});

test("a getter that throws makes a test false", () => {
  const subject = Object.defineProperty({}, "a", { get: () => JSON.parse("{") });
  expect(Expression.compile("this.a != 1").test(subject, 0)).toBe(false);
});

test("a test that would cost too much fails, whether or not it has a shortcut", () => {
  const expression = Expression.compile(Array(20).fill("this.text.contains('y')").join("||"));
  expect(expression.test({ text: "xy" }, 0)).toBe(true);
  expect(() => expression.test({ text: "x".repeat(2 ** 20) }, 0)).toThrow(/takes more than/);
});
