import { quote } from "../../quote.js";
import type { Fields } from "../batches.js";
import { unguardFormula } from "../cells/formulas.js";
import { looksNumeric } from "../cells/numbers.js";
import { counted, type Reading } from "../reading.js";
import type { Cells, RowBuilder } from "../row-builder.js";
import type { TableStart } from "./find-header.js";
import type { Layout } from "./layout.js";
import { OddKeys } from "./odd-keys.js";
import { columnOf, filledLength, mostly } from "./sample.js";

const PYTHON_WEIGHT = /[{ ]'weight': (?:np\.\w+\()?([^,})]+)/;
/** Leading zeros, a plus sign or more digits than a number keeps mark a code, which stays text. */
const CODE = /^-?0\d|^\+|^-?\d{16}|^\d+e\d|\d \d/i;

/** Picks the cells of each row by their roles. */
export class TableRows {
  readonly #layout: Layout;
  readonly #header: string[] | undefined;
  readonly #reading: Reading;
  readonly #builder: RowBuilder;
  /** The columns that go into a vertex's value or an edge's attributes. */
  readonly #kept: number[];
  readonly #numeric = new Set<number>();
  readonly #mixed = new Set<number>();
  readonly #oddKeys: OddKeys;

  constructor(layout: Layout, { header, data }: TableStart, reading: Reading, builder: RowBuilder) {
    this.#layout = layout;
    this.#header = header?.cells;
    this.#reading = reading;
    this.#builder = builder;
    this.#oddKeys = new OddKeys(reading);
    const { columns, rest, names } = layout;
    const keepsRest =
      columns.key === undefined ? reading.target === "graph" : reading.options.value === undefined;
    this.#kept = keepsRest ? rest : [];
    reading.report.ignoredColumns = keepsRest ? [] : rest.map((index) => names[index]);
    const untypedValue =
      columns.value !== undefined && columns.valueType === undefined ? [columns.value] : [];
    for (const index of [...this.#kept, ...untypedValue]) {
      const cells = columnOf(data, index);
      if (mostly(cells, isQuantity) && cells.filter(looksNumeric).every(isQuantity))
        this.#numeric.add(index);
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
    this.#reading.nextRow();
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
    const row = columns.key === undefined ? this.#edge(cells) : this.#vertex(cells);
    this.#oddKeys.look(row.key ?? row.tail, line);
    this.#oddKeys.look(row.head, line);
    if (columns.key === undefined) this.#builder.addEdge(line, row, columnNames);
    else this.#builder.addVertex(line, row, columnNames);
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

  /** A number if its column holds quantities and no codes. What is in doubt stays text, which loses nothing. */
  #typed(cells: string[], index: number): string | number | undefined {
    const cell = cellAt(cells, index) || undefined;
    if (cell === undefined || !this.#numeric.has(index)) return cell;
    if (!isQuantity(cell)) return this.#asText(cell, index);
    try {
      return this.#builder.numbers.read(cell);
    } catch {
      this.#reading.note(
        `Some numbers in ${quote(this.#layout.names[index])} stay text, as their decimal mark is in doubt: see ${this.#reading.option("decimal")}.`,
      );
      return cell;
    }
  }

  /** A filter on numbers will pass over such a cell, so the first of each column is pointed out. */
  #asText(cell: string, index: number): string {
    if (this.#mixed.has(index)) return cell;
    this.#mixed.add(index);
    const name = quote(this.#layout.names[index]);
    this.#reading.note(`${name} holds numbers, but cells such as ${quote(cell)} stay text.`);
    return cell;
  }
}

function cellAt(cells: string[], index: number | undefined): string | undefined {
  return index === undefined || index >= cells.length ? undefined : unguardFormula(cells[index]);
}

function isQuantity(cell: string): boolean {
  return looksNumeric(cell) && !CODE.test(cell);
}
