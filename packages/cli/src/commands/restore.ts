import { LanternError, quote } from "@lantern/core/internal/api";
import { createReadStream } from "node:fs";
import { addAbortSignal } from "node:stream";
import { defineCommand } from "../command.js";
import { FILE } from "../grammar/word-types.js";
import { propertyTable } from "../output/result.js";
import { UsageError } from "../usage-error.js";

const READ_BYTES = 256 * 2 ** 10;

export default defineCommand({
  summary: "Replace everything the server holds with a backup",
  details:
    "The whole backup is checked first, and takes effect at one instant. Watches end.\n" +
    "It needs admin access.",
  parameters: {
    file: { type: FILE, help: 'From "backup". - is standard input' },
  },
  flags: { replace: { help: "Go ahead though the server holds data, which is lost" } },
  examples: ["restore monday.lantern", "restore monday.lantern --replace"],
  async run({ file, replace }, { db, call, signal, source }) {
    if (file === "-" && (process.stdin.isTTY || source !== "arguments")) {
      throw new UsageError("standard input has no backup: name a file");
    }
    const held = replace ? 0 : (await db.stats(call)).vertices;
    if (held > 0) {
      const problem = `the server holds ${held === 1 ? "a vertex" : `${held} vertices`}`;
      throw new LanternError("FAILED_PRECONDITION", `${problem}: give --replace to lose its data`);
    }
    const { asOf, vertices, edges } = await db.restore(bytesOf(file, signal), call);
    const restored = { asOf: asOf.toISOString(), vertices, edges };
    return {
      json: () => restored,
      table: () => propertyTable({ ...restored, vertices: `${vertices}`, edges: `${edges}` }),
    };
  },
});

async function* bytesOf(file: string, signal: AbortSignal): AsyncIterable<Uint8Array> {
  try {
    const input =
      file === "-" ? process.stdin : createReadStream(file, { highWaterMark: READ_BYTES });
    yield* addAbortSignal(signal, input);
  } catch (error) {
    const [reason] = (error as Error).message.split(",");
    throw new LanternError("INVALID_ARGUMENT", `cannot read ${quote(file)}: ${reason}`);
  }
}
