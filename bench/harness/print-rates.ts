import { against, printTable } from "./report.js";
import type { Throughput } from "./throughput.js";

/** A row's rate must be at least this many times another row's. */
export type Goal<Name> = [row: Name, atLeast: number, other: Name];

export function printRates<Name extends string>(
  title: string,
  results: Record<Name, Throughput>,
  goals: Goal<NoInfer<Name>>[],
): void {
  const verdict = ([row, atLeast, other]: Goal<Name>): string =>
    `${other}: ${against(results[row].perSecond / results[other].perSecond, { atLeast })}`;
  const rows = Object.entries<Throughput>(results).map(([name, { perSecond, medianMs, p99Ms }]) => [
    name,
    perSecond,
    medianMs,
    p99Ms,
    goals
      .filter(([row]) => row === name)
      .map(verdict)
      .join("; "),
  ]);
  printTable(title, ["", "calls/s", "median ms", "p99 ms", "against"], rows);
}
