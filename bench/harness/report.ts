import { cpus, totalmem } from "node:os";

export function describeMachine(): string {
  const gibibytes = Math.round(totalmem() / 2 ** 30);
  return `${cpus()[0].model}, ${cpus().length} cores, ${gibibytes} GiB, Node ${process.version}`;
}

/** Three significant digits, which is all that a shared machine can repeat. */
export function figure(value: number): string {
  if (Number.isNaN(value)) return "";
  return value.toLocaleString("en-US", { maximumSignificantDigits: 3 });
}

export type Target = { atLeast: number } | { atMost: number };

/** A measured value beside its target, such as `1.4× (at least 1.25×: met)`. */
export function against(value: number, target: Target, unit: string = "×"): string {
  const [words, bound, met] =
    "atLeast" in target
      ? ["at least", target.atLeast, value >= target.atLeast]
      : ["at most", target.atMost, value <= target.atMost];
  return `${figure(value)}${unit} (${words} ${figure(bound)}${unit}: ${met ? "met" : "MISSED"})`;
}

/** Prints a Markdown table, ready for the docs. */
export function printTable(title: string, header: string[], rows: (string | number)[][]): void {
  const cells = [header, ...rows].map((row) =>
    row.map((cell) => (typeof cell === "number" ? figure(cell) : cell)),
  );
  const widths = header.map((_, column) => Math.max(...cells.map((row) => row[column].length)));
  const line = (row: string[]): string =>
    `| ${row.map((cell, column) => cell.padEnd(widths[column])).join(" | ")} |`;
  const rule = line(widths.map((width) => "-".repeat(width)));
  console.log(
    ["", `## ${title}`, "", line(cells[0]), rule, ...cells.slice(1).map(line)].join("\n"),
  );
}
