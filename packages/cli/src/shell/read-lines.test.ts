import fc from "fast-check";
import { expect, it } from "vitest";
import { MAX_LINE_LENGTH, readLines } from "./read-lines.js";

const ENCODERS = {
  utf8: (text) => Buffer.from(text),
  utf16le: (text) => Buffer.from(text, "utf16le"),
  utf16be: (text) => Buffer.from(text, "utf16le").swap16(),
};

async function linesOf(bytes, chunkSize, lines = []) {
  async function* chunks() {
    for (let at = 0; at < bytes.length; at += chunkSize) yield bytes.subarray(at, at + chunkSize);
  }
  for await (const line of readLines(chunks())) lines.push(line);
  return lines;
}

it("gives the same lines in any encoding, with any ending, cut anywhere", async () => {
  const line = fc.string({ unit: fc.constantFrom(..."a é中😀\u0a0d") });
  await fc.assert(
    fc.asyncProperty(
      fc.array(line).map((lines) => ["get", ...lines, "exit"]),
      fc.constantFrom(...Object.keys(ENCODERS)),
      fc.constantFrom("", "\ufeff"),
      fc.constantFrom("\n", "\r\n", "\r"),
      fc.boolean(),
      fc.integer({ min: 1, max: 9 }),
      async (lines, encoding, mark, ending, isEnded, chunkSize) => {
        const bytes = ENCODERS[encoding](mark + lines.join(ending) + (isEnded ? ending : ""));
        expect(await linesOf(bytes, chunkSize)).toEqual(lines);
      },
    ),
    { numRuns: 500 },
  );
});

it("gives the lines above one that is not text, and then fails", async () => {
  const lines = [];
  const bytes = Buffer.from("help\ncaf\xe9\nexit\n", "latin1");
  await expect(linesOf(bytes, 100, lines)).rejects.toThrow("save the script as UTF-8");
  expect(lines).toEqual(["help"]);
});

it("refuses a line without end", async () => {
  const bytes = Buffer.alloc(MAX_LINE_LENGTH + 1, "a");
  await expect(linesOf(bytes, 2 ** 20)).rejects.toThrow("longer than 8 MiB");
});
