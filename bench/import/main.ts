// `lantern import` and `lantern export` as a user runs them, against a server on the same machine.
import { connect } from "@lantern/client";
import { createReadStream, createWriteStream } from "node:fs";
import { mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pipeline } from "node:stream/promises";
import { createGzip } from "node:zlib";
import { benchOptions } from "../harness/options.js";
import { startLantern } from "../harness/processes.js";
import { against, figure, printTable } from "../harness/report.js";
import { syntheticEdges } from "../harness/synthetic-edges.js";
import { compareParsers } from "./parsers.js";
import { type Measured, runMeasured } from "./run-measured.js";

const { quick, dataset } = benchOptions();
const ROWS = quick ? 200_000 : 5_000_000;

function* csvChunks(rows: number): Generator<string, void> {
  yield "source,target,weight\n";
  for (const edges of syntheticEdges(rows)) {
    yield edges.map(({ tail, head, weight }) => `${tail},${head},${weight}\n`).join("");
  }
}

const folder = await mkdtemp(join(tmpdir(), "lantern-bench-"));
const server = await startLantern();
const db = connect(server.address);
try {
  const csv = dataset ?? join(folder, "edges.csv");
  const [gzipped, small] = [join(folder, "edges.csv.gz"), join(folder, "small.csv")];
  const columns = ["--tail", "1", "--head", "2", "--weight", "3"];
  if (dataset === undefined) await writeFile(csv, csvChunks(ROWS));
  await pipeline(createReadStream(csv), createGzip({ level: 1 }), createWriteStream(gzipped));

  const table: (string | number)[][] = [];
  const measure = async (name: string, ...args: string[]): Promise<Measured> => {
    const measured = await runMeasured(server.port, args);
    const { answer, seconds, peakBytes } = measured;
    table.push([name, answer.edges, seconds, answer.edges / seconds, peakBytes / 1e6]);
    return measured;
  };
  const { answer, seconds, peakBytes } = await measure("import CSV", "import", csv, ...columns);
  const { edges } = await db.stats();
  await measure("import --dry-run, gzipped", "import", gzipped, "--dry-run", ...columns);
  const exported = await measure("export CSV", "export", join(folder, "export.csv"));
  if (exported.answer.edges !== edges) throw new Error(`the export lacks some of ${edges} edges`);

  printTable("The command, start to exit", ["Run", "Rows", "Seconds", "Rows/s", "Peak MB"], table);
  console.log(`\nThe import checked every row first, and made ${figure(edges)} distinct edges.`);
  console.log(`Speed: ${against(answer.edges / seconds, { atLeast: 300_000 }, " rows/s")}`);
  console.log(`Memory: ${against(peakBytes / 1e6, { atMost: 200 }, " MB")}`);

  await writeFile(small, csvChunks(ROWS / 10));
  await compareParsers(small);
} finally {
  await db.close();
  await server.stop();
  await rm(folder, { recursive: true });
}
