import { LanternError } from "@lantern/core/internal/api";
import { constants } from "node:os";
import { isNewer } from "../../storage/format-errors.js";

const NO_ROOM = ["ENOSPC", "EDQUOT", "EFBIG"] as const;

/** Node names a system error, and LMDB numbers it. */
function nameOf(error: unknown): string | undefined {
  const { code } = error as { code?: unknown };
  if (typeof code === "string") return code;
  return Object.entries(constants.errno).find(([, number]) => number === code)?.[0];
}

/** What a caller is told. It leaves out paths, which are for the log. */
export function writeFailure(error: unknown): LanternError {
  if (error instanceof LanternError) return error;
  const name = nameOf(error) ?? "an error in the journal";
  if (NO_ROOM.some((code) => code === name)) {
    const problem = `the server's disk is full (${name}), so nothing was written`;
    const outlook = "reads still work, and writes will as soon as there is room";
    return new LanternError("RESOURCE_EXHAUSTED", `${problem}: ${outlook}`, { cause: error });
  }
  const problem = `the server cannot write to its disk (${name})`;
  return new LanternError("UNAVAILABLE", problem, { cause: error });
}

/** Why the server will not start, given what a decoder said of a file. */
export function unreadableFile(path: string, error: LanternError): LanternError {
  const message = isNewer(error)
    ? `${path} was written by a newer Lantern: ${error.message}. Nothing was changed. ` +
      "Run that version, or a later one"
    : `${path} is damaged: ${error.message}. Nothing was changed. Put back a good copy of the ` +
      "directory, or move it aside, start with an empty one and run `lantern restore` with a " +
      "backup. An undamaged snapshot-*.lantern file is one, without the writes that followed it";
  return new LanternError(error.code, message, { cause: error });
}

/** For a failure of the file system at the start. Any other error is passed on. */
export function unusableDirectory(path: string, error: unknown): unknown {
  if (!(error instanceof Error && "syscall" in error)) return error;
  const problem = `cannot use the data directory ${path}: ${error.message}`;
  return new LanternError("FAILED_PRECONDITION", problem, { cause: error });
}

export function isMissing(error: unknown): boolean {
  return nameOf(error) === "ENOENT";
}
