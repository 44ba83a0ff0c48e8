// `lantern import` and `lantern export` as a user runs them, against a server on the same machine.
import { createReadStream, createWriteStream } from "node:fs";
import { mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { pipeline } from "node:stream/promises";
import { createGzip } from "node:zlib";
import { benchOptions } from "../harness/options.js";
import { startLantern } from "../harness/processes.js";
import { against, printTable } from "../harness/report.js";
import { ratingsCsv, shuffledCsv } from "./csv-files.js";
import { compareParsers } from "./parsers.js";
import { runMeasured } from "./run-measured.js";

const { quick, dataset } = benchOptions();
const ROWS = quick ? 200_000 : 5_000_000;
const COLUMNS = ["--tail", "1", "--head", "2", "--weight", "3"];

const folder = await mkdtemp(join(tmpdir(), "lantern-bench-"));
const table: (string | number)[][] = [];

async function written(name: string, text: Iterable<string>): Promise<string> {
  await writeFile(join(folder, name), text);
  return join(folder, name);
}

async function withServer(run: (port: number) => Promise<void>): Promise<void> {
  const server = await startLantern();
  await run(server.port).finally(() => server.stop());
}

async function measure(port: number, verb: string, path: string, flags: string[]): Promise<void> {
  const { answer, seconds, peakBytes } = await runMeasured(port, [verb, path, ...flags]);
  const isDry = flags.includes("--dry-run");
  const rate = answer.edges / seconds;
  table.push([
    `${verb} ${basename(path)}${isDry ? " --dry-run" : ""}`,
    answer.edges,
    seconds,
    verb === "import" && !isDry ? against(rate, { atLeast: 300_000 }, "") : rate,
    against(peakBytes / 1e6, { atMost: 200 }, ""),
  ]);
}

try {
  await withServer(async (port) => {
    const csv = dataset ?? (await written("ratings.csv", ratingsCsv(ROWS)));
    const gzipped = join(folder, `${basename(csv)}.gz`);
    await pipeline(createReadStream(csv), createGzip({ level: 1 }), createWriteStream(gzipped));
    await measure(port, "import", csv, COLUMNS);
    await measure(port, "import", gzipped, [...COLUMNS, "--dry-run"]);
    await measure(port, "export", join(folder, "edges.csv"), []);
  });
  if (dataset === undefined) {
    const csv = await written("shuffled.csv", shuffledCsv(ROWS));
    await withServer((port) => measure(port, "import", csv, COLUMNS));
  }
  const title = "The command, from start to exit; an import checks every row before it writes";
  printTable(title, ["Run", "Rows", "Seconds", "Rows/s", "Peak MB"], table);
  await compareParsers(await written("small.csv", ratingsCsv(ROWS / 10)));
} finally {
  await rm(folder, { recursive: true });
}
