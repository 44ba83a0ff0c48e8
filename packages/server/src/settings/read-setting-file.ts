import { invalid } from "@lantern/core/internal/api";
import { readFileSync, statSync } from "node:fs";

const MAX_FILE_BYTES = 2 ** 20;

/** Reads a small text file that a setting names. `what` is what an error calls it. */
export function readSettingFile(what: string, path: string): string {
  try {
    if (statSync(path).size > MAX_FILE_BYTES) throw new Error("it is over 1 MiB");
    return decode(readFileSync(path));
  } catch (error) {
    throw invalid(`cannot read the ${what} ${path}: ${(error as Error).message}`);
  }
}

/** Windows PowerShell writes UTF-16, with a mark that says so. */
function decode(bytes: Buffer): string {
  const mark = bytes.toString("hex", 0, 2);
  const encoding = mark === "fffe" ? "utf-16le" : mark === "feff" ? "utf-16be" : "utf-8";
  return new TextDecoder(encoding, { fatal: true }).decode(bytes);
}
