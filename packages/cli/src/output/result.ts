import type { Picture } from "../pictures/picture.js";

export const DATA_FORMATS = ["text", "json", "table"] as const;
export const PICTURE_FORMATS = ["tree", "dot", "mermaid", "svg"] as const;

export type PictureFormat = (typeof PICTURE_FORMATS)[number];
export type OutputFormat = (typeof DATA_FORMATS)[number] | PictureFormat;

/** `shown` is text that has been quoted or escaped already. */
export type Cell = string | number | bigint | boolean | Date | { shown: string } | undefined;

/** The renderer escapes the cells. A table without `columns` has no heading. */
export interface Table {
  columns?: readonly string[];
  rows: readonly (readonly Cell[])[];
}

/** What a command found, in each form that `--output` can ask for. Only one is ever computed. */
export interface Result {
  /** The default form, printed as it is, so escape users' text. Without it, the table is used. */
  text?(): string;
  /** May hold bigints, dates, bytes, NaN, and a `Map` where the names are users' keys. */
  json(): unknown;
  table(): Table;
  /** For a command that `draws`. */
  picture?(): Picture;
}

export function isPictureFormat(format: OutputFormat): format is PictureFormat {
  return (PICTURE_FORMATS as readonly string[]).includes(format);
}

/** A result that is one row of named cells. */
export function recordResult(record: Record<string, Cell>, text?: string): Result {
  return {
    text: text === undefined ? undefined : () => text,
    json: () => record,
    table: () => ({ columns: Object.keys(record), rows: [Object.values(record)] }),
  };
}

/** One line for each field, with `usedBytes` shown as "used bytes". */
export function propertyTable(record: Record<string, Cell>): Table {
  const spaced = (name: string): string => name.replace(/[A-Z]/g, " $&").toLowerCase();
  const fields = Object.entries(record).filter(([, cell]) => cell !== undefined);
  return { rows: fields.map(([name, cell]) => [spaced(name), cell]) };
}
