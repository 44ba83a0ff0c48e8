// LMDB trusts its file: a cut or a flipped bit can end the process that reads it with SIGBUS or
// SIGSEGV. So old files are read by a child process, read-only, and its death becomes a message.
import { LanternError } from "@lantern/core/internal/api";
import { Reader } from "@lantern/core/internal/wire";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { fileURLToPath } from "node:url";
import { readChunks, SECTION } from "../../storage/chunks.js";
import { damaged, isUnreadable } from "../../storage/format-errors.js";
import { unreadableFile } from "./disk-errors.js";

export interface JournalRange {
  path: string;
  first: number;
  /** Left out if the file may have been in use when the server stopped. */
  last?: number;
}

export const DAMAGED_EXIT_CODE = 65;
const CRASHES = ["SIGSEGV", "SIGBUS", "SIGABRT", "SIGFPE", "SIGILL", "SIGTRAP"];
const MAX_COMPLAINT_LENGTH = 2000;
const PROGRAM = fileURLToPath(new URL("./journal-reader-process.js", import.meta.url));

/** Gives `onEntry` every entry, in order. What it throws of a bad one is blamed on its file. */
export async function readJournals(
  ranges: JournalRange[],
  onEntry: (bytes: Uint8Array) => void,
): Promise<void> {
  if (ranges.length === 0) return;
  const child = spawn(process.execPath, [PROGRAM], { windowsHide: true });
  await once(child, "spawn");
  const closed = once(child, "close") as Promise<[number | null, string | null]>;
  let complaint = "";
  child.stderr.setEncoding("utf8").on("data", (text: string) => {
    complaint = (complaint + text).slice(-MAX_COMPLAINT_LENGTH);
  });
  child.stdin.on("error", () => {}).end(JSON.stringify(ranges));

  async function* output(): AsyncIterable<Uint8Array> {
    yield* child.stdout;
    const [code, signal] = await closed;
    if (code === DAMAGED_EXIT_CODE) throw damaged(complaint.split("\n").at(-1)!);
    if (CRASHES.includes(signal ?? "")) throw damaged(`LMDB cannot read it (${signal})`);
    if (code !== 0) throw readerFailed(signal ?? complaint.trim());
  }

  let current = -1;
  try {
    for await (const { type, payload } of readChunks(output())) {
      if (type === SECTION) current++;
      const reader = new Reader(payload, Infinity);
      while (reader.position < reader.end) {
        const outerEnd = reader.enter();
        onEntry(payload.subarray(reader.position, reader.end));
        reader.leave(outerEnd);
      }
    }
  } catch (error) {
    child.kill("SIGKILL");
    await closed;
    if (!isUnreadable(error)) throw error;
    throw current < 0 ? readerFailed(error.message) : unreadableFile(ranges[current].path, error);
  }
}

function readerFailed(reason: string): LanternError {
  return new LanternError("INTERNAL", `the process that reads the journal failed: ${reason}`);
}
