import { parse } from "csv-parse/sync";
import fc from "fast-check";
import { expect, test } from "vitest";
import { Splitter } from "./splitter.js";

function split(chunks, separator) {
  const events = [];
  const splitter = new Splitter(separator, {
    row: (cells, line) => cells.some(Boolean) && events.push({ line, cells }),
    comment: (comment, line) => events.push({ line, comment }),
    broken: (line, index, reason) => events.push({ line, index, reason }),
  });
  for (const chunk of chunks) splitter.write(chunk);
  splitter.end();
  return events;
}

const textOf = (characters, maxLength) =>
  fc.string({ unit: fc.constantFrom(...characters), maxLength, size: "max" });

test("well-formed text splits as csv-parse splits it", () => {
  const quoted = textOf('a,;" \t\r\né#', 5).map((text) => `"${text.replaceAll('"', '""')}"`);
  const cell = fc.tuple(textOf(" ", 1), fc.oneof(textOf("ab1 é'\\", 4), quoted), textOf(" ", 1));
  const row = fc.tuple(fc.array(cell, { maxLength: 4 }), fc.constantFrom("\n", "\r\n", "\r"));
  fc.assert(
    fc.property(fc.array(row), fc.constantFrom(",", ";", "|"), (rows, delimiter) => {
      const text = rows
        .map(([cells, end]) => cells.map((parts) => parts.join("")).join(delimiter) + end)
        .join("");
      const expected = parse(text, {
        delimiter,
        trim: true,
        relax_column_count: true,
        record_delimiter: ["\r\n", "\n", "\r"],
      }).filter((cells) => cells.some(Boolean));
      expect(split([text], delimiter).map(({ cells }) => cells)).toEqual(expected);
    }),
    { numRuns: 500 },
  );
});

test("any text splits the same wherever its chunks end, and loses no line", () => {
  const chunks = fc.array(textOf('aaa,,"""\n\r\t #%{', 8), { maxLength: 12 });
  fc.assert(
    fc.property(chunks, fc.constantFrom(",", "\t", " "), (chunks, separator) => {
      const text = chunks.join("");
      const events = split([text], separator);
      expect(split(chunks, separator)).toEqual(events);
      const covered = events.flatMap(({ line, cells = [] }) =>
        cells
          .join(" ")
          .split(/\r\n?|\n/)
          .map((_, offset) => line + offset),
      );
      // A remark may follow an empty cell in an edge list.
      const lost = text
        .split(/\r\n?|\n/)
        .filter((line, at) => /^[^#]*a/.test(line) && !covered.includes(at + 1));
      expect(lost).toEqual([]);
    }),
    { numRuns: 2000 },
  );
});
