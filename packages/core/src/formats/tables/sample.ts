import type { OpenText } from "../open-text.js";
import { Splitter } from "./splitter.js";

export interface SampleRow {
  /** Without the empty cells at its end. */
  cells: string[];
  line: number;
}

/** The start of a table, as one separator splits it. Empty rows are left out. */
export interface Sample {
  separator: string;
  rows: SampleRow[];
  comments: { text: string; line: number }[];
  brokenRows: number;
  /** The commonest number of cells in a row; of two, the greater. */
  width: number;
}

export const SEPARATOR_LINE = /^"?sep=(.)"?[ \t,;]*(?:[\r\n]|$)/i;

export function sampleOf(
  { sample: text, isShort }: Omit<OpenText, "chunks">,
  separator: string,
): Sample {
  const sample: Sample = { separator, rows: [], comments: [], brokenRows: 0, width: 0 };
  const splitter = new Splitter(separator, {
    row: (cells, line) => {
      const length = filledLength(cells);
      if (length > 0) sample.rows.push({ cells: cells.slice(0, length), line });
    },
    comment: (comment, line) => sample.comments.push({ text: comment, line }),
    broken: () => sample.brokenRows++,
  });
  splitter.write(
    text.replace(SEPARATOR_LINE, (line) => (/[\r\n]$/.test(line) ? line.slice(-1) : "")),
  );
  if (isShort || sample.rows.length === 0) splitter.end();
  const counts = new Map<number, number>();
  for (const { cells } of sample.rows)
    counts.set(cells.length, (counts.get(cells.length) ?? 0) + 1);
  sample.width = [...counts].sort((a, b) => b[1] - a[1] || b[0] - a[0])[0]?.[0] ?? 0;
  return sample;
}

export function filledLength(cells: readonly string[]): number {
  let length = cells.length;
  while (length > 0 && cells[length - 1] === "") length--;
  return length;
}

/** The cells of one column that are not empty. */
export function columnOf(rows: readonly SampleRow[], index: number | undefined): string[] {
  return index === undefined ? [] : rows.map(({ cells }) => cells[index]).filter(Boolean);
}

/** Whether there are cells, and most of them pass. */
export function mostly(cells: readonly string[], test: (cell: string) => boolean): boolean {
  return cells.length > 0 && cells.filter(test).length >= 0.6 * cells.length;
}
