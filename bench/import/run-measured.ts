import { spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import type { Readable } from "node:stream";
import { text } from "node:stream/consumers";

const LANTERN_BIN = join(import.meta.dirname, "../../packages/cli/bin/lantern.js");

export interface Measured {
  seconds: number;
  peakBytes: number;
  /** What the command printed with `--output json`. */
  answer: { rows?: number; edges: number };
}

/** Runs the built command, and times it from its start to its exit. */
export async function runMeasured(port: number, args: string[]): Promise<Measured> {
  const hook = new URL("peak-memory.js", import.meta.url).href;
  const flags = ["--host", "127.0.0.1", "--port", String(port), "--output", "json", "--quiet"];
  const startedMs = performance.now();
  const child = spawn(process.execPath, ["--import", hook, LANTERN_BIN, ...flags, ...args], {
    stdio: ["ignore", "pipe", "inherit", "pipe"],
  });
  const [output, peakBytes] = await Promise.all([
    text(child.stdio[1] as Readable),
    text(child.stdio[3] as Readable),
    once(child, "close"),
  ]);
  if (child.exitCode !== 0) throw new Error(`lantern ${args.join(" ")} failed`);
  return {
    seconds: (performance.now() - startedMs) / 1000,
    peakBytes: Number(peakBytes),
    answer: JSON.parse(output) as Measured["answer"],
  };
}
