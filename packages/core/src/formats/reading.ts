import { invalid, mustBe, optionalChoice, optionalCount } from "../api/arguments.js";
import { quote } from "../quote.js";
import { DATE_STYLES, FORMATS, type ReadOptions, type ReadReport } from "./types.js";

/** A line, or the name of an item in a document that has no lines to speak of. */
export type Place = number | string;

/** One pass over one file: what was asked for, and what has been found. */
export class Reading {
  readonly options: ReadOptions;
  /** A store takes edges one way each and within its limits. A `Graph` takes every detail. */
  readonly target: "store" | "graph";
  /** What the file says of the graph as a whole: its name, `directed` and other traits. */
  declared: Record<string, unknown> = {};
  readonly report: ReadReport = {
    format: undefined,
    gzip: false,
    encoding: "utf-8",
    separator: undefined,
    headerLine: undefined,
    columns: {},
    ignoredColumns: [],
    undirected: false,
    rows: 0,
    badRows: 0,
    expiredRows: 0,
    vertices: 0,
    edges: 0,
    notes: [],
  };

  constructor(options: ReadOptions, target: "store" | "graph") {
    this.options = options;
    this.target = target;
    optionalChoice(this.option("format"), options.format, FORMATS);
    optionalChoice(this.option("dates"), options.dates, DATE_STYLES);
    optionalCount(this.option("resumeAfter"), options.resumeAfter);
    optionalCount(this.option("batchRows"), options.batchRows);
    if (options.decimal !== undefined && options.decimal !== "." && options.decimal !== ",") {
      throw mustBe(this.option("decimal"), '"." or ","', options.decimal);
    }
    if (options.separator !== undefined && !/^[^"\r\n]$/.test(options.separator)) {
      throw mustBe(this.option("separator"), "one character, and no quote", options.separator);
    }
  }

  /** An option, and perhaps a value for it, as this user would type them. */
  option(name: keyof ReadOptions, value?: string | number | boolean): string {
    if (this.options.optionStyle !== "flags") {
      return value === undefined ? name : `${name}: ${quote(value)}`;
    }
    const flag = name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
    if (value === undefined || value === true) return `--${flag}`;
    if (value === false) return `--no-${flag}`;
    return `--${flag} ${/^[\w.,]+$/.test(String(value)) ? value : quote(value)}`;
  }

  note(note: string): void {
    if (!this.report.notes.includes(note)) this.report.notes.push(note);
  }

  nextRow(): void {
    this.report.rows++;
  }

  /** Rows that an earlier import wrote are still read, as they settle how later ones are. */
  get isCatchingUp(): boolean {
    return this.report.rows <= (this.options.resumeAfter ?? 0);
  }

  badRow(place: Place, column: string | undefined, reason: string): void {
    if (this.isCatchingUp) return;
    const line = typeof place === "number" ? place : undefined;
    const cell = column === undefined ? "" : `, column ${columnName(column)}`;
    const message = `${line === undefined ? place : `line ${line}`}${cell}: ${reason}`;
    if (this.options.onBadRow === undefined) throw invalid(message);
    this.report.badRows++;
    this.options.onBadRow({ line, column, reason, message });
  }
}

export function columnName(column: string): string {
  return /^\d+$/.test(column) ? column : quote(column);
}

/** `1 row` or `2,000 rows`. */
export function counted(count: number, noun: string): string {
  return `${count.toLocaleString("en-US")} ${noun}${count === 1 ? "" : "s"}`;
}
