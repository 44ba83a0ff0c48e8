// Where a table's data begins, and whether the row above it names the columns.
import { invalid } from "../../api/arguments.js";
import { quote } from "../../quote.js";
import { looksNumeric } from "../cells/numbers.js";
import { choseVertices, namesRole } from "../columns.js";
import type { Reading } from "../reading.js";
import type { ReadOptions } from "../types.js";
import { columnOf, mostly, sampleOf, type Sample, type SampleRow } from "./sample.js";
import { WHITESPACE } from "./splitter.js";

const MAX_TITLE_ROWS = 30;

export interface TableStart {
  header: SampleRow | undefined;
  titles: SampleRow[];
  data: SampleRow[];
}

export function findHeader(sample: Sample, reading: Reading): TableStart {
  const { rows, width } = sample;
  const named = namedHeader(sample, reading.options);
  if (named) {
    const data = rows.filter(({ line }) => line > named.line);
    // `from,to,3` may be an edge between two words.
    if (
      reading.options.header === undefined &&
      named.cells.length === 3 &&
      looksNumeric(named.cells[2])
    ) {
      throw unsure(named, reading);
    }
    return { header: named, titles: rows.filter(({ line }) => line < named.line), data };
  }
  const buried = buriedHeader(sample, reading.options);
  if (buried) {
    const titles = rows.filter(({ line }) => line < buried.line);
    const isBelowData = titles.some(
      ({ cells }) => cells.length === width && looksNumeric(cells[2] ?? ""),
    );
    const isSure = reading.options.header ?? namesRole(buried.cells, "weight", reading.options);
    // Below data it is no header, and it will be reported for its weight.
    if (!isBelowData && !isSure) throw unsure(buried, reading);
    if (!isBelowData) return { header: buried, titles, data: rows.slice(titles.length + 1) };
  }
  const titleCount =
    width < 2
      ? 0
      : Math.max(
          0,
          rows.findIndex((row) => filledCount(row) > 1),
        );
  const [titles, [first, ...rest]] = [rows.slice(0, titleCount), rows.slice(titleCount)];
  const isHeader = reading.options.header ?? looksLikeHeader(first, rest, sample, reading);
  if (isHeader) return { header: first, titles, data: rest };
  // Above rows that have no header, `a,,` or `17` is more likely a bad row than a title.
  const isTitle = ({ cells }: SampleRow): boolean => /\p{L}.*[\s:]|^[#%`]/u.test(cells[0]);
  const kept = titles.every(isTitle) ? titles : [];
  return { header: undefined, titles: kept, data: rows.slice(kept.length) };
}

/** The first row that names the key columns, if only lesser rows stand above it. */
export function namedHeader(
  sample: Sample,
  options: ReadOptions,
): (SampleRow & { namesEnds: boolean }) | undefined {
  if (options.header === false) return undefined;
  const rows = sample.rows.slice(0, MAX_TITLE_ROWS);
  const candidates = rows.filter(
    (row, index) =>
      index === 0 ||
      (!row.cells.some(looksNumeric) &&
        rows.slice(0, index).every((above) => isTitleOf(above, row, sample))),
  );
  const commented = commentedHeader(sample);
  // Under `# tail head weight`, the row `from to 3` is an edge.
  const startsWithData = rows[0]?.cells.some(looksNumeric);
  const ofEdges = (
    startsWithData ? [...commented, ...candidates] : [...candidates, ...commented]
  ).find((row) => namesEnds(row, options));
  if (ofEdges) return { ...ofEdges, namesEnds: true };
  const ofVertices = candidates.find(
    ({ cells }) =>
      namesRole(cells, "key", options) && cells.length >= sample.width && !cells.some(looksNumeric),
  );
  return ofVertices && { ...ofVertices, namesEnds: false };
}

/** A row that names both ends, under a title with as many cells, such as `Friends, by school`. */
function buriedHeader({ rows }: Sample, options: ReadOptions): SampleRow | undefined {
  if (options.header === false) return undefined;
  return rows
    .slice(0, MAX_TITLE_ROWS)
    .find((row) => !row.cells.some(looksNumeric) && namesEnds(row, options));
}

function namesEnds({ cells }: SampleRow, options: ReadOptions): boolean {
  return (
    !choseVertices(options) &&
    namesRole(cells, "tail", options) &&
    namesRole(cells, "head", options)
  );
}

/** A title has fewer cells than the header, unless spaces split it into words. */
function isTitleOf(above: SampleRow, header: SampleRow, { separator }: Sample): boolean {
  const difference = filledCount(above) - filledCount(header);
  return separator === WHITESPACE ? difference !== 0 : difference < 0;
}

/** NumPy and SNAP put the header in the last comment above the data. */
function commentedHeader({ comments, rows, separator, width }: Sample): SampleRow[] {
  const comment = comments.findLast(({ line }) => line < (rows[0]?.line ?? Infinity));
  if (comment === undefined) return [];
  const sample = comment.text.replace(/^[#%\s]+/, "");
  const cells = sampleOf({ sample, isShort: true }, separator).rows[0]?.cells ?? [];
  return cells.length === width ? [{ cells, line: comment.line }] : [];
}

function looksLikeHeader(
  first: SampleRow,
  rest: SampleRow[],
  sample: Sample,
  reading: Reading,
): boolean {
  const { cells } = first;
  if (cells.some(looksNumeric) || cells.some((cell) => cell.startsWith("{"))) {
    // pandas writes 0,1,2 for columns without names.
    if (cells.length > 2 && cells.every((cell, index) => cell === String(index))) {
      if (sample.separator !== WHITESPACE) throw unsure(first, reading);
    }
    return false;
  }
  if (recurs(first, rest)) return false;
  const isNameOverNumbers = (cell: string, index: number): boolean =>
    cell !== "" && mostly(columnOf(rest, index), looksNumeric);
  if (cells.some(isNameOverNumbers)) return true;
  if (["weight", "label"].some((role) => namesRole(cells.slice(2), role as "weight" | "label", {})))
    return true;
  const isKeyLike = (cell: string): boolean => /[\d@:/]/.test(cell) || cell.length === 1;
  // `user1,user2` is data above `user3,user4`, and may be a header above `alice,bob`.
  const isLikeItsColumn = (cell: string, index: number): boolean =>
    isKeyLike(cell) && mostly(columnOf(rest, index), isKeyLike);
  if (rest.length === 0 || sample.separator === WHITESPACE) return false;
  if (cells.slice(0, 2).some(isLikeItsColumn)) return false;
  throw unsure(first, reading);
}

/** Whether a row's keys turn up again below it, as names of columns would not. */
export function recurs({ cells }: SampleRow, rest: readonly SampleRow[]): boolean {
  const keys = cells.slice(0, 2).filter(Boolean);
  return rest.some(
    (row) =>
      row.cells.join() !== cells.join() &&
      row.cells.slice(0, 3).some((cell) => keys.includes(cell)),
  );
}

function filledCount({ cells }: SampleRow): number {
  return cells.filter(Boolean).length;
}

function unsure({ cells, line }: SampleRow, reading: Reading): Error {
  const [header, noHeader] = [true, false].map((value) => reading.option("header", value));
  return invalid(
    `line ${line}, ${quote(cells.join(", "))}, could be a header or data: use ${header} or ${noHeader}`,
  );
}
