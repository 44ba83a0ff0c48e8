import { defineCommand } from "../command.js";
import { FILE } from "../grammar/word-types.js";
import { sizeText } from "../output/size-text.js";
import { UsageError } from "../usage-error.js";

/** It holds everything, whoever may read what on the server. */
const OWNER_ONLY = 0o600;

export default defineCommand({
  summary: "Save a snapshot of everything the server holds",
  details: "It is of one instant, and the server goes on serving. It needs admin access.",
  parameters: {
    file: { type: FILE, help: "Replaced whole or not at all. - is standard output" },
  },
  examples: ["backup monday.lantern"],
  async run({ file }, { db, call, write, note }) {
    if (file === "-" && process.stdout.isTTY) {
      throw new UsageError("a backup is not text: name a file, or redirect the output");
    }
    let sizeBytes = 0;
    async function* pieces(): AsyncIterable<Uint8Array> {
      for await (const piece of db.backup(call)) {
        sizeBytes += piece.length;
        yield piece;
      }
    }
    if (file === "-") for await (const piece of pieces()) await write(piece);
    else await (await import("../output/save.js")).save(file, pieces(), OWNER_ONLY);
    note(`saved ${sizeText(sizeBytes)}`);
  },
});
