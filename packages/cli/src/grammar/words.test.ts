import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { awkwardText, obeyedCharacters } from "../test-support/awkward-text.js";
import { UsageError } from "../usage-error.js";
import { isFlag } from "./read-input.js";
import { asWord, splitWords } from "./words.js";

const texts = (line) => splitWords(line).map(({ text }) => text);

describe("splitWords", () => {
  it.each([
    ["  get \t vertex a ", ["get", "vertex", "a"]],
    [`a "b c" 'd "e"' ""`, ["a", "b c", 'd "e"', ""]],
    [String.raw`O'Hare {"a":1} C:\data`, ["O'Hare", '{"a":1}', "C:\\data"]],
    [String.raw`"\t\"\\\u00e9\u{1F600}" '\t'`, ['\t"\\é😀', "\\t"]],
    [`--label="two words"`, ["--label=two words"]],
    ["get vertex #rust # a comment", ["get", "vertex", "#rust"]],
    ["#a comment", []],
    [`get "#"`, ["get", "#"]],
  ])("splits %j", (line, words) => {
    expect(texts(line)).toEqual(words);
  });

  it.each([
    [`a "b`, 'the " at column 3 is never closed'],
    [`"a"b`, 'a space must follow the closing " at column 3'],
    [String.raw`"C:\data"`, "at column 4 starts no escape"],
    [String.raw`"\u{110000}"`, "starts no escape"],
  ])("refuses %j", (line, message) => {
    expect(() => splitWords(line)).toThrow(message);
  });

  it("gives words or a usage error for any line", () => {
    const lines = fc.array(awkwardText).map((parts) => parts.join(""));
    fc.assert(
      fc.property(lines, (line) => {
        let words;
        try {
          words = splitWords(line);
        } catch (error) {
          return error instanceof UsageError;
        }
        return words.every(({ start }, at) => at === 0 || start > words[at - 1].start);
      }),
      { numRuns: 2000 },
    );
  });
});

describe("asWord", () => {
  it("spells any text so that it reads back as an argument, and is harmless to show", () => {
    fc.assert(
      fc.property(fc.array(awkwardText), (originals) => {
        const line = ["get", ...originals.map(asWord)].join(" ");
        expect(texts(line)).toEqual(["get", ...originals]);
        expect(splitWords(line).filter(isFlag)).toEqual([]);
        expect(obeyedCharacters(line)).toEqual([]);
      }),
      { numRuns: 1000 },
    );
  });
});
