// Writes a data directory in today's format, for format.test.ts to open from now on:
//     npx tsx e2e/durability/make-fixture.ts NAME
import { connect } from "@lantern/client";
import { createServer } from "@lantern/server";
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { gzipSync } from "node:zlib";
import { SAMPLE_MS, writeSample } from "./sample.js";

const fixture = join(import.meta.dirname, "fixtures", process.argv[2]);
const dataDir = mkdtempSync(join(tmpdir(), "lantern-"));
// Fails if it exists: a fixture is never made again.
mkdirSync(fixture);

for (const part of ["snapshot:", "journal:"]) {
  const snapshotAfterBytes = part === "snapshot:" ? 1 : undefined;
  const server = await createServer({
    port: 0,
    dataDir,
    snapshotAfterBytes,
    clock: () => SAMPLE_MS,
  });
  const db = connect(server.url);
  await writeSample(db, part);
  while (snapshotAfterBytes && (await db.serverInfo()).journal.journalBytes > 0) {
    await db.putVertex("filler", "makes a snapshot due".repeat(20));
    await setTimeout(100);
  }
  await db.close();
  await server.close();
}
// A journal file is mostly zeros.
for (const name of readdirSync(dataDir).filter((file) => !file.endsWith("-lock"))) {
  writeFileSync(join(fixture, `${name}.gz`), gzipSync(readFileSync(join(dataDir, name))));
}
rmSync(dataDir, { recursive: true });
