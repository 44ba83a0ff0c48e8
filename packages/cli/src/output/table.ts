import { visible } from "./escape.js";
import { numberText } from "./json.js";
import type { Cell, Table } from "./result.js";

/** A column may always be this wide. */
const USUAL_WIDTH = 48;
/** No column is wider, or a listing of large values would double in size. */
const MAX_WIDTH = 200;

/** Columns two spaces apart, with numbers to the right. A column with no cells is left out. */
export async function renderTable({ columns, rows }: Table): Promise<string> {
  if (rows.length === 0) return "";
  const lines = rows.map((row) => row.map(cellText));
  if (columns) lines.unshift(columns.map((name) => visible(name.toUpperCase())));
  const widthOf = await measurer(lines);

  const layout = lines[0]
    .map((_, column) => ({
      column,
      isNumeric: rows.every(({ [column]: cell }) => cell === undefined || isNumber(cell)),
      width: columnWidth(lines.map((line) => widthOf(line[column]))),
    }))
    .filter(({ column }) => rows.some((row) => row[column] !== undefined));

  const renderLine = (line: string[]): string =>
    layout
      .map(({ column, isNumeric, width }) => {
        const padding = " ".repeat(Math.max(0, width - widthOf(line[column])));
        return isNumeric ? padding + line[column] : line[column] + padding;
      })
      .join("  ")
      .trimEnd();
  return lines.map(renderLine).join("\n");
}

/** A cell far longer than most overflows its column, so that one large value does not pad every row. */
function columnWidth(widths: number[]): number {
  const sorted = Uint32Array.from(widths).sort();
  const most = Math.min(MAX_WIDTH, Math.max(USUAL_WIDTH, 2 * sorted[sorted.length >> 1]));
  return sorted.findLast((width) => width <= most) ?? 0;
}

function isNumber(cell: Cell): boolean {
  return typeof cell === "number" || typeof cell === "bigint";
}

function cellText(cell: Cell): string {
  if (cell === undefined) return "";
  if (typeof cell === "string") return visible(cell);
  if (typeof cell === "number") return numberText(cell);
  if (cell instanceof Date) return cell.toISOString();
  return typeof cell === "object" ? cell.shown : String(cell);
}

/** Loads Unicode's widths only for a table that needs them. */
async function measurer(lines: string[][]): Promise<(text: string) => number> {
  const isAscii = lines.every((line) => line.every((text) => !/[^ -~]/.test(text)));
  return isAscii ? (text) => text.length : (await import("string-width")).default;
}
