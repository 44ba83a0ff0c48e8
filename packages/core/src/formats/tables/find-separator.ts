import { invalid } from "../../api/arguments.js";
import type { OpenText } from "../open-text.js";
import type { Reading } from "../reading.js";
import type { Format } from "../types.js";
import { namedHeader } from "./find-header.js";
import { sampleOf, SEPARATOR_LINE, type Sample } from "./sample.js";
import { WHITESPACE } from "./splitter.js";

/** In the order that settles a tie: `a;b;1,5;2,5` has decimal commas. */
const SEPARATORS = ["\t", ";", ",", "|"];
const KEY = String.raw`(?:"(?:[^"]|"")*"|[^\s"](?:\S*[^\s,;|])?)`;
const SPACED_EDGE = new RegExp(
  String.raw`^ *${KEY} +${KEY} +(?:[-+]?[\d.]+(?:,\d+)?(?:e[-+]?\d+)?|\{.*\}) *$`,
  "i",
);

/** Splits the start of a table with the separator that makes the best sense of it. */
export function findSeparator(text: OpenText, hint: Format | undefined, reading: Reading): Sample {
  const given = reading.options.separator ?? SEPARATOR_LINE.exec(text.sample)?.[1];
  if (given !== undefined) return sampleOf(text, given);
  const spaced = sampleOf(text, WHITESPACE);
  const samples = SEPARATORS.filter((s) => text.sample.includes(s)).map((s) => sampleOf(text, s));

  const named = [...samples, spaced]
    .map((sample) => ({ sample, header: namedHeader(sample, reading.options) }))
    .filter(({ sample, header }) => header && header.cells.length > 1 && shareOfRows(sample) > 0.5)
    .sort((a, b) => Number(b.header?.namesEnds) - Number(a.header?.namesEnds))
    .at(0);
  if (named && (named.sample !== spaced || named.header?.namesEnds)) return named.sample;

  const expectsSpaces = hint !== "csv" && hint !== "tsv";
  if (expectsSpaces && isSpacedEdgeList(text, spaced)) return spaced;
  const best = samples
    .filter((sample) => shareOfRows(sample) >= 0.5)
    .sort((a, b) => steadiness(b) - steadiness(a) || b.width - a.width)
    .at(0);
  if (best) return best;
  if (expectsSpaces || isSpacedEdgeList(text, spaced)) return spaced;

  const single = sampleOf(text, hint === "tsv" ? "\t" : ",");
  if (shareOfRows(spaced) < 1) return single;
  const [space, comma] = ["space", ","].map((separator) =>
    reading.option(
      "separator",
      reading.options.optionStyle === "flags" ? separator : separator.replace("space", " "),
    ),
  );
  throw invalid(
    `the rows have spaces and no other separator: use ${space} for edges, or ${comma} for one key a row`,
  );
}

/** The share of rows that the separator splits at all. */
function shareOfRows({ rows, brokenRows }: Sample): number {
  return rows.filter(({ cells }) => cells.length > 1).length / (rows.length + brokenRows || 1);
}

/** The share of rows with the usual width, in coarse steps so that a title or a bad row does not count. */
function steadiness({ rows, brokenRows, width }: Sample): number {
  const share =
    rows.filter(({ cells }) => cells.length === width).length / (rows.length + brokenRows);
  return width < 2 ? 0 : share >= 0.75 ? 2 : 1;
}

/** Rows of `tail head weight`, whose keys or weights may hold commas. */
function isSpacedEdgeList({ sample }: OpenText, { rows }: Sample): boolean {
  const lines = sample.split(/\r\n?|\n/);
  // A quoted key may span lines.
  const textOf = (index: number): string => {
    const { line, cells } = rows[index];
    return lines.slice(line - 1, line - 1 + cells.join(" ").split(/\r\n?|\n/).length).join("\n");
  };
  return rows.length > 0 && rows.every((_, index) => SPACED_EDGE.test(textOf(index)));
}
