import { quote } from "../../quote.js";
import type { Fields } from "../batches.js";
import { unguardFormula } from "../cells/formulas.js";
import { looksNumeric } from "../cells/numbers.js";
import type { OpenText } from "../open-text.js";
import { counted, type Reading } from "../reading.js";
import type { Cells, RowBuilder } from "../row-builder.js";
import type { Format } from "../types.js";
import { findHeader, type TableStart } from "./find-header.js";
import { findSeparator } from "./find-separator.js";
import { findLayout, type Layout } from "./layout.js";
import { columnOf, filledLength } from "./sample.js";
import { Splitter, WHITESPACE, type RowSink } from "./splitter.js";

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
      (/^"?sep=/i.test(text.sample) ? 1 : 0));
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
    if (line < this.#firstLine || !this.#reading.nextRow()) return;
    this.#reading.badRow(line, String(cellIndex + 1), reason);
  }
}

const PYTHON_WEIGHT = /[{ ]'weight': (?:np\.\w+\()?([^,})]+)/;
/** Leading zeros, a plus sign or more digits than a number keeps mark a code, which stays text. */
const CODE = /^-?0\d|^\+|^-?\d{16}|^\d+e\d|\d \d/i;

/** Picks the cells of each row by their roles. */
class TableRows {
  readonly #layout: Layout;
  readonly #header: string[] | undefined;
  readonly #reading: Reading;
  readonly #builder: RowBuilder;
  /** The columns that go into a vertex's value or an edge's attributes. */
  readonly #kept: number[];
  readonly #numeric = new Set<number>();

  constructor(layout: Layout, { header, data }: TableStart, reading: Reading, builder: RowBuilder) {
    this.#layout = layout;
    this.#header = header?.cells;
    this.#reading = reading;
    this.#builder = builder;
    const { columns, rest, names } = layout;
    const keepsRest =
      columns.key === undefined ? reading.target === "graph" : reading.options.value === undefined;
    this.#kept = keepsRest ? rest : [];
    reading.report.ignoredColumns = keepsRest ? [] : rest.map((index) => names[index]);
    const untypedValue =
      columns.value !== undefined && columns.valueType === undefined ? [columns.value] : [];
    for (const index of [...this.#kept, ...untypedValue]) {
      const cells = columnOf(data, index);
      if (cells.length > 0 && cells.every(isQuantity)) this.#numeric.add(index);
    }
    for (const index of [columns.weight, ...this.#numeric]) {
      for (const cell of columnOf(data, index)) builder.numbers.learn(cell);
    }
    for (const index of [columns.time, columns.expires]) {
      for (const cell of columnOf(data, index)) builder.times.learn(cell);
    }
  }

  add(cells: string[], line: number): void {
    const { names, minCells, columns, columnNames } = this.#layout;
    if (this.#header?.every((name, index) => name === cells[index])) {
      return this.#reading.note("The header comes again further down, and is skipped there.");
    }
    if (!this.#reading.nextRow()) return;
    if (
      cells.length < minCells ||
      (cells.length > names.length && filledLength(cells) > names.length)
    ) {
      const found = counted(cells.length < minCells ? cells.length : filledLength(cells), "cell");
      return this.#reading.badRow(
        line,
        undefined,
        `the row has ${found}, and the table ${counted(names.length, "column")}`,
      );
    }
    if (columns.key === undefined) this.#builder.addEdge(line, this.#edge(cells), columnNames);
    else this.#builder.addVertex(line, this.#vertex(cells), columnNames);
  }

  #edge(cells: string[]): Cells {
    const { columns, directionColumn } = this.#layout;
    const weight = cellAt(cells, columns.weight);
    return {
      tail: cellAt(cells, columns.tail),
      head: cellAt(cells, columns.head),
      weight:
        weight?.startsWith("{") && weight.endsWith("}") ? PYTHON_WEIGHT.exec(weight)?.[1] : weight,
      label: cellAt(cells, columns.label),
      time: cellAt(cells, columns.time),
      ttl: cellAt(cells, columns.ttl),
      ttlMs: cellAt(cells, columns.ttlMs),
      expires: cellAt(cells, columns.expires),
      undirected: directionColumn === undefined ? undefined : /^un/i.test(cells[directionColumn]),
      rest: this.#rest(cells),
    };
  }

  #vertex(cells: string[]): Cells {
    const { columns } = this.#layout;
    return {
      key: cellAt(cells, columns.key),
      value: columns.value === undefined ? undefined : this.#typed(cells, columns.value),
      valueType: cellAt(cells, columns.valueType),
      implied: cellAt(cells, columns.implied),
      ttl: cellAt(cells, columns.ttl),
      ttlMs: cellAt(cells, columns.ttlMs),
      expires: cellAt(cells, columns.expires),
      rest: this.#rest(cells),
    };
  }

  #rest(cells: string[]): Fields | undefined {
    if (this.#kept.length === 0) return undefined;
    const filled = this.#kept.filter((index) => cells[index]);
    const entries = filled.map(
      (index) => [this.#layout.names[index], this.#typed(cells, index)] as const,
    );
    return entries.length === 0 ? undefined : Object.fromEntries(entries);
  }

  /** A number if its whole column holds quantities. What is in doubt stays text, which loses nothing. */
  #typed(cells: string[], index: number): string | number | undefined {
    const cell = cellAt(cells, index) || undefined;
    if (cell === undefined || !this.#numeric.has(index) || !isQuantity(cell)) return cell;
    try {
      return this.#builder.numbers.read(cell);
    } catch {
      this.#reading.note(
        `Some numbers in ${quote(this.#layout.names[index])} stay text, as their decimal mark is in doubt: see ${this.#reading.option("decimal")}.`,
      );
      return cell;
    }
  }
}

function cellAt(cells: string[], index: number | undefined): string | undefined {
  return index === undefined || index >= cells.length ? undefined : unguardFormula(cells[index]);
}

function isQuantity(cell: string): boolean {
  return looksNumeric(cell) && !CODE.test(cell);
}
