// What durability costs: the rate of flushed writes, the pauses of a snapshot, and a restart.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { benchOptions } from "../harness/options.js";
import { flushedWrites } from "./flushed-writes.js";
import { largeGraph } from "./large-graph.js";

const { quick, names } = benchOptions();
const parts = { writes: flushedWrites, large: largeGraph };
const chosen = Object.entries(parts).filter(([name]) => names.includes(name));

// Set TMPDIR to measure another disk. On a tmpfs a flush costs nothing.
for (const [, measure] of chosen.length > 0 ? chosen : Object.entries(parts)) {
  const directory = mkdtempSync(join(tmpdir(), "lantern-bench-"));
  try {
    await measure(directory, quick);
  } finally {
    rmSync(directory, { recursive: true, force: true });
  }
}
