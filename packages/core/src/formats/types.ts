import type { Duration, EdgeInput, HalfLife, VertexInput } from "../api/types.js";

export const FORMATS = [
  "csv",
  "tsv",
  "edgelist",
  "jsonl",
  "json",
  "node-link",
  "graphology",
  "graphlib",
  "dagger",
  "yaml",
  "graphml",
  "dot",
] as const;

export type Format = (typeof FORMATS)[number];

/** The content of a file: its text, its bytes, or a stream of bytes. Bytes may be gzipped. */
export type FileContent = string | Uint8Array | AsyncIterable<Uint8Array> | Iterable<Uint8Array>;

export interface EdgeRow extends EdgeInput {
  /** A further contribution to the edge of the row before. It adds, even where rows are put. */
  continues?: boolean;
}

/** A part of a graph, small enough for one call to the store. */
export interface Rows {
  halfLives: HalfLife[];
  vertices: VertexInput[];
  edges: EdgeRow[];
  /** How many of its file's rows have been read, these included. `resumeAfter` resumes from it. */
  rowsRead?: number;
}

/** A column's name, its position from 1, or `"none"` to do without. */
export type Column = string | number;

export const DATE_STYLES = ["dmy", "mdy", "seconds", "milliseconds", "spreadsheet"] as const;

/** The order of day and month in `01/02/2024`, or what a bare number counts. */
export type DateStyle = (typeof DATE_STYLES)[number];

/** Whatever is left out is worked out from the file. */
export interface ReadOptions {
  format?: Format;
  /** Its extension hints at the format. */
  fileName?: string;
  /** A WHATWG label, such as `"shift_jis"`. */
  encoding?: string;
  /** One character. A space stands for any run of spaces and tabs. */
  separator?: string;
  /** Whether a table's first row names its columns. */
  header?: boolean;
  decimal?: "." | ",";
  dates?: DateStyle;

  tail?: Column;
  head?: Column;
  weight?: Column;
  /** When each event happened. A label's half-life counts from it. */
  time?: Column;
  labelColumn?: Column;
  ttlColumn?: Column;
  expiresColumn?: Column;
  /** The keys of vertices. It makes a table a list of vertices. */
  key?: Column;
  /** The values of vertices. Default: an object of the other columns. */
  value?: Column;

  /** Goes before every key. */
  keyPrefix?: string;
  /** Goes before each tail, in place of `keyPrefix`. */
  tailPrefix?: string;
  /** Goes before each head, in place of `keyPrefix`. */
  headPrefix?: string;
  /** Puts keys and labels in Unicode's composed form, NFC. Default: they stay as written. */
  normalize?: boolean;
  /** For edges that have no label of their own. */
  label?: string;
  /** For rows that have no lifetime of their own. */
  ttl?: Duration;
  /** Whether each edge goes both ways. Default: as the file says, or else false. */
  undirected?: boolean;

  /** Leaves out this many rows of data, which an earlier import has written. */
  resumeAfter?: number;
  /** About how many vertices and edges come in a batch. Default: 10,000. */
  batchRows?: number;
  /** Is told of each bad row, which is then skipped. Without it, the first bad row throws. */
  onBadRow?: (row: BadRow) => void;
  /** The time at which rows count as expired, in milliseconds since 1970. Default: the present. */
  nowMs?: number;
  /** With `"flags"`, messages say `--tail-prefix` for `tailPrefix`. Default: `"options"`. */
  optionStyle?: "options" | "flags";
}

export interface BadRow {
  /** Absent in JSON and YAML documents, whose messages name an item, such as `links[3]`. */
  line: number | undefined;
  /** The name or position of the cell, if one cell is at fault. */
  column: string | undefined;
  reason: string;
  /** The place, the column and the reason in one line. */
  message: string;
}

/** How a file was read. It fills as reading goes on. */
export interface ReadReport {
  format: Format | undefined;
  gzip: boolean;
  encoding: string;
  /** Only tables have one. */
  separator: string | undefined;
  /** Only tables with a header have one. */
  headerLine: number | undefined;
  /** The name or position of the column in each role, such as `{ tail: "source" }`. */
  columns: Record<string, string>;
  ignoredColumns: string[];
  /** Whether edges were taken to go both ways. */
  undirected: boolean;
  /** Rows of data: the good, the bad and the expired. */
  rows: number;
  badRows: number;
  expiredRows: number;
  vertices: number;
  /** An undirected row counts as two, unless it is a self-loop. */
  edges: number;
  /** What the reader assumed, and what a person might want to check. */
  notes: string[];
}
