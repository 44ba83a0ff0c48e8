import { type ErrorCode, LanternError } from "@lantern/core/internal/api";

/** How a cluster's node ends an UNAVAILABLE when the call changed nothing. */
export const NOTHING_WRITTEN = "; nothing was written";
/** A node speaks only of one attempt. */
const VERDICT = /; (nothing was written|a write may or may not have been applied)$/;

/**
 * A write was sent, and neither it nor a retry was answered, so it may or may not have been
 * applied. A `put` or a `delete` is safe to call again; an `add` might count twice.
 */
export class UncertainWriteError extends LanternError {
  override name: string = "UncertainWriteError";

  constructor(code: ErrorCode, problem: string, options?: ErrorOptions) {
    super(code, `${problem.replace(VERDICT, "")}; the write may have been applied`, options);
  }
}

export function abortError(signal: AbortSignal): LanternError {
  const cause: unknown = signal.reason;
  return (cause as Error | undefined)?.name === "TimeoutError"
    ? new LanternError("DEADLINE_EXCEEDED", "the call's signal timed out", { cause })
    : new LanternError("CANCELLED", "the call was aborted", { cause });
}

export function closedError(): LanternError {
  return new LanternError("FAILED_PRECONDITION", "the client is closed");
}

/** What a caller gets for any failure, with none of a transport's own fields. */
export function plainError(error: unknown): LanternError {
  if (!(error instanceof LanternError)) return new LanternError("INTERNAL", messageOf(error));
  return new LanternError(error.code, error.message, { cause: error.cause });
}

export function messageOf(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  const { code, library, reason } = error as { code?: string; library?: string; reason?: string };
  // OpenSSL's own message is a line of addresses and source files.
  if (library !== undefined && reason !== undefined) return reason;
  // A host with several addresses fails with an AggregateError, which has only a code.
  return error.message || (code ?? error.name);
}
