import fc from "fast-check";
import stringWidth from "string-width";
import { describe, expect, it } from "vitest";
import { DURATION_MS } from "../grammar/word-types.js";
import { awkwardText, obeyedCharacters } from "../test-support/awkward-text.js";
import { durationText, elapsedText } from "./durations.js";
import { weightText } from "./edges.js";
import { visible } from "./escape.js";
import { toJson } from "./json.js";
import { sizeText } from "./size-text.js";
import { renderTable } from "./table.js";
import { taggedValue } from "./vertices.js";

describe("toJson", () => {
  it("writes what JSON.parse reads back, and no terminal obeys", () => {
    const values = fc.oneof(fc.jsonValue(), fc.dictionary(awkwardText, awkwardText));
    fc.assert(
      fc.property(values, fc.constantFrom("", "  "), (value, indent) => {
        const text = toJson(value, indent);
        expect(JSON.parse(text)).toEqual(value);
        expect(obeyedCharacters(text)).toEqual([]);
      }),
      { numRuns: 500 },
    );
  });

  it("keeps what JSON.stringify would lose", () => {
    const inOrder = new Map([
      ["10", 1],
      ["9", 2],
    ]);
    expect(toJson([2n ** 64n - 1n, -0, NaN, Uint8Array.of(255), inOrder])).toBe(
      '[18446744073709551615,-0,"NaN","/w==",{"10":1,"9":2}]',
    );
  });
});

it.each([
  ["string", "A", '{"String_":"A"}'],
  ["string", "", '{"String_":""}'],
  ["int64", 5n, '{"Int64":5}'],
  ["float32", Math.fround(0.1), '{"Float32":0.1}'],
  ["boolean", false, '{"Bool":false}'],
  ["null", null, '{"Nil":true}'],
  ["timestamp", new Date(-1), '{"Timestamp":{"seconds":-1,"nanos":999000000}}'],
])("tags the %s %s", (type, value, text) => {
  expect(toJson(taggedValue({ type, value }))).toBe(text);
});

it("shows weights, times and sizes", () => {
  expect([1, -0.5, 1e21].map(weightText)).toEqual([
    "1.000000",
    "-0.500000",
    "1000000000000000000000.000000",
  ]);
  expect([454_695n, 1_200_000n, 63_500_000_000n].map(elapsedText)).toEqual([
    "454.695µs",
    "1.2ms",
    "1m3.5s",
  ]);
  expect([0, 1023, 1536, 2 ** 30].map(sizeText)).toEqual(["0 B", "1023 B", "1.5 KiB", "1 GiB"]);
});

it("shows a duration as it can be typed", () => {
  fc.assert(
    fc.property(fc.integer({ min: 0, max: 2 ** 31 }), (durationMs) => {
      const word = { text: durationText(durationMs), quoted: false };
      expect(DURATION_MS.parse(word, "it")).toBe(durationMs);
    }),
  );
});

it("shows text so that the original can be told", () => {
  fc.assert(
    fc.property(awkwardText, (text) => {
      const shown = visible(text);
      expect(shown.startsWith('"') ? JSON.parse(shown) : shown).toBe(text);
    }),
    { numRuns: 500 },
  );
});

describe("renderTable", () => {
  it("aligns wide characters and numbers, and drops an empty column", async () => {
    const rows = [
      ["東京", undefined, 1000],
      ["a", undefined, 2.5],
    ];
    expect(await renderTable({ columns: ["key", "label", "n"], rows })).toBe(
      "KEY      N\n東京  1000\na      2.5",
    );
  });

  it("gives each row one harmless line, as wide as the others", async () => {
    const keys = fc.array(
      awkwardText.filter((text) => visible(text).length < 24),
      { minLength: 1 },
    );
    await fc.assert(
      fc.asyncProperty(keys, async (keys) => {
        const text = await renderTable({ rows: keys.map((key) => [key, 1]) });
        expect(obeyedCharacters(text)).toEqual([]);
        expect(text.split("\n")).toHaveLength(keys.length);
        expect(new Set(text.split("\n").map((line) => stringWidth(line))).size).toBe(1);
      }),
    );
  });
});

it("aligns a column of long cells, but not to one that is far longer", async () => {
  const rows = [60, 70, 65, 190].map((length) => ["x".repeat(length), "end"]);
  const lines = (await renderTable({ columns: ["value", "end"], rows })).split("\n");
  expect(lines.map(({ length }) => length)).toEqual([75, 75, 75, 75, 195]);
});
