import { expect, test } from "vitest";
import { nameOf, valueText, visibleText } from "./values.js";
import { bytesText, numberText, sentence, spanText } from "./words.js";

test.each([
  [numberText, 0, "0"],
  [numberText, 13_788.4, "13,788"],
  [numberText, -0.012_345, "-0.0123"],
  [numberText, 5e-324, "4.94e-324"],
  [numberText, 1e300, "1.00e+300"],
  [bytesText, 0, "0 B"],
  [bytesText, 1536, "1.5 KiB"],
  [spanText, 250, "250ms"],
  [spanText, 3_600_999, "1h"],
  [spanText, 365 * 86_400_000 - 1000, "364d 23h"],
  [sentence, "the token is not valid", "The token is not valid."],
  [sentence, "minWeight must be a number", "minWeight must be a number."],
  [visibleText, "a\u0000\u202eb 👩‍👧", "a\\u0000\\u202eb 👩‍👧"],
  [valueText, 2n ** 64n - 1n, "18446744073709551615"],
  [valueText, -0, "-0"],
  [valueText, Uint8Array.of(0, 255), "00 ff\n2 bytes"],
  [nameOf, { name: 7, title: "Heat" }, "Heat"],
  [nameOf, null, undefined],
])("%o of %o", (format, input, expected) => expect(format(input)).toBe(expected));

test("text is never cut within a character", () => {
  expect(visibleText("abc😀😀", 5)).toBe("abc…");
});
