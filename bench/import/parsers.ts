// Why the CSV splitter is our own: one reading of a file, in this process.
import { readRows } from "@lantern/core/formats";
import { parse } from "csv-parse";
import { createReadStream } from "node:fs";
import { finished } from "node:stream/promises";
import { printTable } from "../harness/report.js";

/** What csv-parse needs to take files as people save them, and to place a bad row. */
const LENIENT = {
  trim: true,
  relax_column_count: true,
  record_delimiter: ["\r\n", "\n", "\r"],
  info: true,
};

export async function compareParsers(path: string): Promise<void> {
  const withCsvParse = async (options: object): Promise<number> => {
    const parser = createReadStream(path).pipe(parse(options)).resume();
    await finished(parser);
    return parser.info.records;
  };
  const contenders: Record<string, () => Promise<number>> = {
    "readRows: splits, converts and checks": async () => {
      let rows = 0;
      for await (const { edges } of readRows(createReadStream(path))) rows += edges.length;
      return rows;
    },
    "csv-parse: only splits, with its defaults": () => withCsvParse({}),
    "csv-parse: also trims and counts lines": () => withCsvParse(LENIENT),
  };
  const table: (string | number)[][] = [];
  for (const [name, run] of Object.entries(contenders)) {
    const startedMs = performance.now();
    table.push([name, (1000 * (await run())) / (performance.now() - startedMs)]);
  }
  printTable("One reading of a CSV file", ["Reader", "Rows/s"], table);
}
