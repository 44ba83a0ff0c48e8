import { asWord } from "../grammar/words.js";
import { type Cell, type Result, type Table, propertyTable } from "../output/result.js";
import type { Findings, Row } from "./findings.js";

const MAX_LISTED_KEYS = 8;

export function findingsResult({ totals, noun, rows, rowCount, picture }: Findings): Result {
  return {
    json: () => (noun === undefined ? totals : { ...totals, count: rowCount, [noun]: rows }),
    table: () => (noun === undefined ? propertyTable(totals) : rowTable(rows)),
    picture: picture && (() => picture),
  };
}

/** Such as "edges: 3, weight: 7.5". It says too if rows were left out. */
export function findingsNote({ totals, noun, rows, rowCount }: Findings): string {
  const figures = Object.entries({ [noun ?? ""]: rowCount, ...totals });
  const line = figures.map(([name, figure]) => `${name}: ${String(figure)}`).join(", ");
  return rows.length < rowCount ? `${line}. Showing ${rows.length}; --limit gives more` : line;
}

function rowTable(rows: Row[]): Table {
  return {
    columns: Object.keys(rows[0] ?? {}),
    rows: rows.map((row) => Object.values(row).map(toCell)),
  };
}

function toCell(value: Row[string]): Cell {
  if (!Array.isArray(value)) return value;
  const listed = value.slice(0, MAX_LISTED_KEYS).map(asWord).join(" ");
  return { shown: value.length > MAX_LISTED_KEYS ? `${listed} …` : listed };
}
