import { quote } from "../../quote.js";
import type { OpenText } from "../open-text.js";
import { counted, type Reading } from "../reading.js";
import type { RowBuilder } from "../row-builder.js";
import type { Format } from "../types.js";
import { findHeader } from "./find-header.js";
import { findSeparator } from "./find-separator.js";
import { findLayout } from "./layout.js";
import { filledLength, SEPARATOR_LINE } from "./sample.js";
import { Splitter, WHITESPACE, type RowSink } from "./splitter.js";
import { TableRows } from "./table-rows.js";

/** Reads CSV, TSV or an edge list into the builder, and pauses after each chunk. */
export async function* readTable(
  text: OpenText,
  hint: Format | undefined,
  reading: Reading,
  builder: RowBuilder,
): AsyncGenerator<void, void> {
  const { report } = reading;
  const sample = findSeparator(text, hint, reading);
  const { separator } = sample;
  report.separator = separator;
  report.format = separator === WHITESPACE ? "edgelist" : separator === "\t" ? "tsv" : "csv";
  const sizeLine = readPreamble(text.sample, reading) ? sample.rows.shift() : undefined;
  const start = sample.rows.length > 0 ? findHeader(sample, reading) : undefined;
  const firstLine =
    1 +
    ((start?.header ?? start?.titles.at(-1) ?? sizeLine)?.line ??
      (SEPARATOR_LINE.test(text.sample) ? 1 : 0));
  report.headerLine = start?.header?.line;
  if (start?.titles[0]) {
    reading.note(
      `Skipped as a title: ${counted(start.titles.length, "line")}, from ${quote(start.titles[0].cells.join(" "))}.`,
    );
  }
  builder.numbers.expectsCommas = separator === ";";
  const layout = start && findLayout(start, sample.width, reading);
  const sink = new TableSink(
    layout && new TableRows(layout, start, reading, builder),
    firstLine,
    reading,
  );
  const splitter = new Splitter(separator, sink);
  for await (const chunk of text.chunks) yield splitter.write(chunk);
  splitter.end();
  if (sink.comments > 0) reading.note(`Skipped as comments: ${counted(sink.comments, "line")}.`);
}

/** Takes in what Matrix Market and KONECT say in a first comment. True if a row of sizes follows. */
function readPreamble(sample: string, reading: Reading): boolean {
  if (/^%%MatrixMarket .* symmetric|^% sym /i.test(sample)) reading.declared.directed = false;
  return /^%%MatrixMarket /i.test(sample);
}

class TableSink implements RowSink {
  comments = 0;
  readonly #rows: TableRows | undefined;
  readonly #firstLine: number;
  readonly #reading: Reading;

  constructor(rows: TableRows | undefined, firstLine: number, reading: Reading) {
    this.#rows = rows;
    this.#firstLine = firstLine;
    this.#reading = reading;
  }

  row(cells: string[], line: number): void {
    if (line < this.#firstLine || filledLength(cells) === 0) return;
    if (this.#rows) this.#rows.add(cells, line);
    else this.broken(line, 0, "the first 64 KiB of the file hold no row to tell its columns by");
  }

  comment(_text: string, line: number): void {
    if (line !== this.#reading.report.headerLine) this.comments++;
  }

  broken(line: number, cellIndex: number, reason: string): void {
    if (line < this.#firstLine) return;
    this.#reading.nextRow();
    this.#reading.badRow(line, String(cellIndex + 1), reason);
  }
}
