import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { expectSample, SAMPLE_AGE_MS, SAMPLE_MS } from "./sample.js";
import { scratchDirectory, serve } from "./support.js";

const FIXTURES = join(import.meta.dirname, "fixtures");
const nowMs = SAMPLE_MS + SAMPLE_AGE_MS;

test.each(readdirSync(FIXTURES))("a directory and a backup of format %s open", async (name) => {
  const dataDir = scratchDirectory();
  for (const file of readdirSync(join(FIXTURES, name))) {
    const bytes = gunzipSync(readFileSync(join(FIXTURES, name, file)));
    writeFileSync(join(dataDir, file.replace(/\.gz$/, "")), bytes);
  }
  const snapshot = readdirSync(dataDir).find((file) => file.startsWith("snapshot-"));
  const restored = await serve({ nowMs });
  await restored.db.restore(readFileSync(join(dataDir, snapshot)));
  await expectSample(restored.db, "snapshot:");
  expect(await restored.db.getVertex("journal:a")).toBeUndefined();

  const { db } = await serve({ dataDir, nowMs });
  await expectSample(db, "snapshot:");
  await expectSample(db, "journal:");
});
