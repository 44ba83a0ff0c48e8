// What each column of a table is for, decided from its header and its first rows.
import { invalid } from "../../api/arguments.js";
import { quote } from "../../quote.js";
import { looksNumeric } from "../cells/numbers.js";
import {
  checkChoices,
  choseVertices,
  EDGE_ROLES,
  END_ROLES,
  findColumns,
  namesRole,
  noKeyColumns,
  plainName,
  rankOf,
  VERTEX_ROLES,
  type Columns,
  type Role,
} from "../columns.js";
import type { Reading } from "../reading.js";
import type { ColumnNames } from "../row-builder.js";
import { recurs, type TableStart } from "./find-header.js";
import { columnOf, mostly, type SampleRow } from "./sample.js";

export interface Layout {
  /** Without a header, the positions from 1. */
  names: string[];
  columns: Columns;
  columnNames: ColumnNames;
  /** The columns that have no role. */
  rest: number[];
  /** Gephi's `Type` column, which says `Directed` or `Undirected`. */
  directionColumn: number | undefined;
  /** A row with fewer cells is bad. */
  minCells: number;
}

export function findLayout(
  { header, data }: TableStart,
  usualWidth: number,
  reading: Reading,
): Layout {
  // Without a header, a row wider than most may have lost its quotes, but a weight may be left out.
  const width = header?.cells.length ?? (usualWidth === 2 && data.some(hasWeight) ? 3 : usualWidth);
  const names = Array.from({ length: width }, (_, i) => header?.cells[i] || String(i + 1));
  const directionColumn = [...names.keys()].find(
    (i) =>
      plainName(names[i]) === "type" &&
      mostly(columnOf(data, i), (cell) => /^(un)?directed$/i.test(cell)),
  );
  const roleNames = names.map((name, index) => (index === directionColumn ? "" : name));
  const columns = listsVertices(names, header !== undefined, reading)
    ? findColumns(roleNames, ["key", ...VERTEX_ROLES], reading)
    : findColumns(roleNames, [...END_ROLES, ...EDGE_ROLES], reading);
  if (width === 1) columns.key ??= 0;
  else if (!header && columns.key === undefined) fillByPosition(columns, data, width, reading);

  const columnNames = Object.fromEntries(
    Object.entries(columns).map(([role, i]) => [role, names[i]]),
  );
  reading.report.columns = columnNames;
  checkChoices(names, reading);
  if (columns.key === undefined && (columns.tail === undefined || columns.head === undefined)) {
    throw noKeyColumns(names, reading);
  }
  if (header) noteSharedIds(columns, names, data, reading);
  const used = [...Object.values(columns), directionColumn];
  const rest = [...names.keys()].filter((index) => !used.includes(index));
  const minCells = !header && width === 3 && mayOmitWeight(data) ? 2 : width;
  return { names, columns, columnNames, rest, directionColumn, minCells };
}

function listsVertices(names: string[], hasHeader: boolean, { options }: Reading): boolean {
  if (choseVertices(options) || names.length === 1) return true;
  if (!hasHeader || options.tail !== undefined || options.head !== undefined) return false;
  return (
    !END_ROLES.some((role) => namesRole(names, role, options)) && namesRole(names, "key", options)
  );
}

function hasWeight({ cells }: SampleRow): boolean {
  return cells.length === 3 && looksNumeric(cells[2]);
}

/** A short first row whose cells never come back is a title, and not an edge. */
function mayOmitWeight([first, ...rest]: SampleRow[]): boolean {
  return (
    rest.some(({ cells }) => cells.length === 2) ||
    (first.cells.length === 2 && recurs(first, rest))
  );
}

/** Tail, head and weight are the first free columns, as long as their cells bear that out. */
function fillByPosition(
  columns: Columns,
  data: SampleRow[],
  width: number,
  reading: Reading,
): void {
  const { options } = reading;
  const nextFree = (): number | undefined =>
    [...Array(width).keys()].find((index) => !Object.values(columns).includes(index));
  for (const role of END_ROLES) {
    const index = columns[role] ?? nextFree();
    if (index !== undefined) columns[role] = index;
  }
  const isDecimal = (cell: string): boolean =>
    /^-?\d+\.\d*[1-9]|^-?\d+\.\d+e/i.test(cell) && looksNumeric(cell);
  const looksLike = (role: Role, test: (cell: string) => boolean): boolean =>
    mostly(columnOf(data, columns[role]), test);
  if (options.head === undefined && looksLike("head", isDecimal) && !looksLike("tail", isDecimal)) {
    const [key, value, head] = [
      reading.option("key", 1),
      reading.option("value", 2),
      reading.option("head", 2),
    ];
    throw invalid(
      `column 2 holds fractions, which are unlikely keys: use ${key} and ${value} for vertices, or ${head}`,
    );
  }
  const index = nextFree();
  if (options.weight !== undefined || index === undefined) return;
  const cells = columnOf(data, index);
  const choices = (...roles: ("weight" | "time" | "labelColumn")[]): string =>
    roles.map((role) => reading.option(role, index + 1)).join(" or ");
  if (mostly(cells, (cell) => /^1\d{9}(\d{3}|\.\d+)?$/.test(cell))) {
    throw invalid(
      `column ${index + 1} could hold weights or Unix times: use ${choices("weight", "time")}`,
    );
  }
  if (cells.length > 0 && !cells.some((cell) => looksNumeric(cell) || cell.startsWith("{"))) {
    throw invalid(
      `column ${index + 1} holds ${quote(cells[0])}, which is no weight: use ${choices("labelColumn", "time")}, or ${reading.option("weight", "none")}`,
    );
  }
  if (cells.length > 0) columns.weight = index;
}

/** User 7 and film 7 would become one vertex. */
function noteSharedIds(
  { tail, head }: Columns,
  names: string[],
  data: SampleRow[],
  reading: Reading,
): void {
  const { tailPrefix, headPrefix } = reading.options;
  if (tail === undefined || head === undefined || tailPrefix !== headPrefix) return;
  if (END_ROLES.some((role) => rankOf(names[tail], role) >= 0)) return;
  const tails = new Set(columnOf(data, tail));
  const shared = columnOf(data, head).find((key) => tails.has(key) && /^\d+$/.test(key));
  if (shared === undefined) return;
  reading.note(
    `${quote(names[tail])} and ${quote(names[head])} share ids, such as ${shared}, and each id is one vertex. ` +
      `If they are different kinds of thing, keep them apart with ${reading.option("tailPrefix")} and ${reading.option("headPrefix")}.`,
  );
}
