import { LanternError, type ErrorCode } from "../../lantern-error.js";
import { quote } from "../../quote.js";
import type { JobInfo } from "./job.js";

/** A run that failed or was stopped. `cause` is the first job's error, or the reason to stop. */
export class WorkflowError extends LanternError {
  override name: string = "WorkflowError";
  /** The jobs that failed, in the order they did. */
  readonly failures: readonly JobInfo[];

  constructor(code: ErrorCode, message: string, failures: readonly JobInfo[], cause: unknown) {
    super(code, message, { cause });
    this.failures = failures;
  }
}

export function stoppedError(failures: JobInfo[], reason: unknown): WorkflowError {
  return new WorkflowError("CANCELLED", "the workflow was stopped", failures, reason);
}

export function failedError(failures: JobInfo[]): WorkflowError {
  const [{ id, error }] = failures;
  const others = failures.length > 1 ? ` and ${failures.length - 1} more` : "";
  const code = error instanceof LanternError ? error.code : "UNKNOWN";
  const why = error instanceof Error ? error.message : quote(error);
  return new WorkflowError(code, `job ${quote(id)}${others} failed: ${why}`, failures, error);
}
