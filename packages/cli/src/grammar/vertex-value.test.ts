import { nanosecondsOf } from "@lantern/core/internal/api";
import fc from "fast-check";
import { expect, it } from "vitest";
import { readValue } from "./vertex-value.js";

const read = (text, type?) => readValue({ text, quoted: false }, type).value;

it.each([
  ["42", 42n],
  ["-9223372036854775808", -(2n ** 63n)],
  ["18446744073709551615", 2n ** 64n - 1n],
  ["1.0", 1],
  ["-2.5e3", -2500],
  ["true", true],
  ["True", "True"],
  ["null", "null"],
  ["0x10", "0x10"],
  ["1,5", "1,5"],
  ["65e1337962", "65e1337962"],
  ["2024-02-29T12:00:00+09:00", new Date("2024-02-29T03:00:00Z")],
  ["2023-02-29T12:00:00Z", "2023-02-29T12:00:00Z"],
  ["2024-01-01T24:00:00Z", "2024-01-01T24:00:00Z"],
  ["2024-01-01", "2024-01-01"],
])("reads %s by its look", (text, value) => {
  expect(read(text)).toEqual(value);
});

it("reads a quoted word as a string", () => {
  expect(readValue({ text: "42", quoted: true }).value).toBe("42");
});

it("keeps a time's nanoseconds, also before 1970", () => {
  expect(nanosecondsOf(read("1970-01-01T00:00:01.000000007Z"))).toBe(1_000_000_007n);
  expect(nanosecondsOf(read("1969-12-31T23:59:59.999999999Z"))).toBe(-1n);
});

it.each([
  ["18446744073709551616", undefined, "needs over 64 bits"],
  ["1.5", "int32", "must be a whole number"],
  ["a b!", "bytes", "must be base64"],
  ["{a:1}", "json", "is not JSON"],
  ['{"id":12345678901234567890}', "json", "would change"],
  ["yes", "boolean", "must be true or false"],
])("refuses %s as %s", (text, type, message) => {
  expect(() => read(text, type)).toThrow(message);
});

it("reads back any double, bytes or JSON", () => {
  fc.assert(
    fc.property(fc.double(), fc.uint8Array(), fc.json(), (double, bytes, json) => {
      expect(read(Object.is(double, -0) ? "-0" : String(double), "float64")).toBe(double);
      expect([...read(Buffer.from(bytes).toString("base64"), "bytes")]).toEqual([...bytes]);
      expect(read(json, "json")).toEqual(JSON.parse(json));
    }),
    { numRuns: 500 },
  );
});
