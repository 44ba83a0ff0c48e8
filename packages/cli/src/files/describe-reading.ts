import type { ReadReport } from "@lantern/core/formats";
import { visible } from "../output/escape.js";

const MAX_LISTED_COLUMNS = 12;
const SEPARATOR_NAMES = new Map([
  [",", "comma"],
  [";", "semicolon"],
  ["\t", "tab"],
  [" ", "spaces"],
]);

/** How a file was read, as lines that are safe for a terminal. */
export function describeReading(report: ReadReport): string[] {
  const { format, gzip, encoding, separator, headerLine, ignoredColumns, notes } = report;
  const columnName = (name: string): string =>
    /^\d+$/.test(name) ? `column ${name}` : visible(name);
  const roles = Object.entries(report.columns).map(
    ([role, name]) => `${role} = ${columnName(name)}`,
  );
  const ignored = ignoredColumns.slice(0, MAX_LISTED_COLUMNS).map(columnName);
  if (ignored.length < ignoredColumns.length) ignored.push("…");
  const header = headerLine === undefined ? "none" : `line ${headerLine}`;
  const facts: [string, string | false | undefined][] = [
    ["format", format && gzip ? `${format}, gzipped` : format],
    ["encoding", encoding],
    ["separator", separator && (SEPARATOR_NAMES.get(separator) ?? visible(separator))],
    ["header", separator && header],
    ["columns", roles.join(", ")],
    ["not used", ignored.join(", ")],
    ["direction", report.undirected && "undirected: each edge is written both ways"],
    ["rows", rowCounts(report)],
    ...notes.map((note): [string, string] => ["note", note]),
  ];
  return facts.flatMap(([name, fact]) => (fact ? [`${name.padEnd(11)}${fact}`] : []));
}

function rowCounts({ rows, badRows }: ReadReport): string {
  return badRows === 0 ? count(rows) : `${count(rows)}, of which ${count(badRows)} bad`;
}

export function count(number: number): string {
  return number.toLocaleString("en-US");
}

export function counted(number: number, one: string, many: string = `${one}s`): string {
  return `${count(number)} ${number === 1 ? one : many}`;
}

/** `3 vertices and 1 edge`, less a kind that there is none of. */
export function graphSize({ vertices, edges }: { vertices: number; edges: number }): string {
  const parts = [
    vertices > 0 && counted(vertices, "vertex", "vertices"),
    edges > 0 && counted(edges, "edge"),
  ];
  return parts.filter(Boolean).join(" and ") || "nothing";
}
