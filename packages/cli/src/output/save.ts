import { LanternError, quote } from "@lantern/core/internal/api";
import { realpath, rename, rm, stat, writeFile } from "node:fs/promises";
import { extname } from "node:path";
import type { OutputFormat } from "./result.js";

const FORMATS_BY_EXTENSION = new Map<string, OutputFormat>([
  [".svg", "svg"],
  [".dot", "dot"],
  [".gv", "dot"],
  [".mmd", "mermaid"],
  [".json", "json"],
]);

export function formatOfFile(path: string): OutputFormat | undefined {
  return FORMATS_BY_EXTENSION.get(extname(path).toLowerCase());
}

/** A file is replaced whole or not at all. A device or a pipe is written to, never replaced. */
export async function save(
  path: string,
  text: string | AsyncIterable<string | Uint8Array>,
  newFileMode?: number,
): Promise<void> {
  const existing = await stat(path).catch(() => undefined);
  const target = existing?.isFile() ? await realpath(path) : path;
  const draft = `${target}.${process.pid}.tmp`;
  try {
    if (existing && !existing.isFile()) return await writeFile(path, text);
    await writeFile(draft, text, { mode: existing?.mode ?? newFileMode, flush: true });
    await rename(draft, target);
  } catch (error) {
    await rm(draft, { force: true }).catch(() => {});
    if (!(error instanceof Error && "syscall" in error)) throw error;
    const [reason] = error.message.split(",");
    throw new LanternError("FAILED_PRECONDITION", `cannot write ${quote(path)}: ${reason}`);
  }
}
