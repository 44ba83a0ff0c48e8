import { type ErrorCode, LanternError } from "@lantern/core/internal/api";
import type { Source } from "./command.js";
import { OutputClosed, note } from "./output/streams.js";
import { UsageError } from "./usage-error.js";

/** The last two are what a shell reports for SIGINT and SIGPIPE. */
export const EXIT = {
  ok: 0,
  failed: 1,
  mistake: 2,
  schemaDiffers: 3,
  schemaChanged: 4,
  interrupted: 130,
  outputClosed: 141,
} as const;

export class Interrupted extends LanternError {
  constructor() {
    super("CANCELLED", "cancelled");
  }
}

/** A failure that a script may want to tell from the rest. */
export class FailureWithStatus extends LanternError {
  readonly status: number;

  constructor(status: number, code: ErrorCode, message: string) {
    super(code, message);
    this.status = status;
  }
}

/** Says on standard error what went wrong, and gives the exit status for it. */
export function report(
  error: unknown,
  source: Source,
  { message, place }: { message?: string; place?: string } = {},
): number {
  // One command had done its work by the time it printed, but a script had lines left to run.
  if (error instanceof OutputClosed) return source === "arguments" ? EXIT.ok : EXIT.outputClosed;

  const lines = (message ?? describe(error)).split("\n");
  lines[0] = `error: ${place === undefined ? "" : `${place}: `}${lines[0]}`;
  lines.forEach(note);
  if (error instanceof UsageError) {
    const program = source === "arguments" ? "lantern " : "";
    error.usage?.forEach((usage, at) =>
      note(`${at === 0 ? "usage:" : "      "} ${program}${usage}`),
    );
    return EXIT.mistake;
  }
  if (error instanceof FailureWithStatus) return error.status;
  return error instanceof Interrupted ? EXIT.interrupted : EXIT.failed;
}

/** Ours and the system's errors speak for themselves. Any other is a bug, and needs its stack. */
function describe(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  if (/^Cannot find module '\.\/bundle-/.test(error.message)) {
    return "lantern was updated or removed while it ran: start it again";
  }
  return "code" in error ? error.message : (error.stack ?? error.message);
}
