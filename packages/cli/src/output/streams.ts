import { LanternError } from "@lantern/core/internal/api";
import { escapeControls } from "./escape.js";

/** The reader has gone, as `head` does once it has its lines. There is nobody left to tell. */
export class OutputClosed extends LanternError {
  constructor() {
    super("CANCELLED", "standard output was closed");
  }
}

/** A failed write reaches its caller through the callback; unheard, the event would crash us. */
export function ignoreStreamErrorEvents(): void {
  process.stdout.on("error", () => {});
  process.stderr.on("error", () => {});
}

/** Resolves once the system has the data, so a slow reader slows the command. */
export function writeOutput(data: string | Uint8Array): Promise<void> {
  if (data.length === 0) return Promise.resolve();
  return new Promise((resolve, reject) => {
    process.stdout.write(data, (error?: NodeJS.ErrnoException | null) => {
      if (!error) return resolve();
      const isClosed = ["EPIPE", "ECONNRESET", "ERR_STREAM_DESTROYED"].includes(error.code ?? "");
      const problem = `cannot write to standard output: ${error.message}`;
      reject(isClosed ? new OutputClosed() : new LanternError("UNKNOWN", problem));
    });
  });
}

export function note(line: string): void {
  process.stderr.write(`${escapeControls(line)}\n`);
}
