// The two ways in which stored bytes can be unreadable. The caller adds the file and the remedy.
import { LanternError } from "@lantern/core/internal/api";

export function damaged(problem: string, cause?: unknown): LanternError {
  return new LanternError("DATA_LOSS", problem, cause === undefined ? undefined : { cause });
}

/** For what passed its checksum and is still unknown, such as `the command kind 40`. */
export function newer(what: string): LanternError {
  const problem = `it has ${what}, which this version of Lantern does not know`;
  return new LanternError("FAILED_PRECONDITION", problem);
}

export function isNewer(error: unknown): boolean {
  return error instanceof LanternError && error.code === "FAILED_PRECONDITION";
}

export function isUnreadable(error: unknown): error is LanternError {
  return isNewer(error) || (error instanceof LanternError && error.code === "DATA_LOSS");
}

/** Runs a decoder. `Reader` words its complaints for protobuf, so they are worded again here. */
export function decoding<T>(what: string, decode: () => T): T {
  try {
    return decode();
  } catch (error) {
    if (!(error instanceof LanternError) || isUnreadable(error)) throw error;
    throw damaged(`${what} is malformed`, error);
  }
}
