import { LanternError } from "@lantern/core/internal/api";

/** A mistake in what was typed. It is reported with the usage line, and exits with status 2. */
export class UsageError extends LanternError {
  /** The lines that say what to type instead. Default: the running command's usage. */
  usage: string[] | undefined;

  constructor(message: string, usage?: string[]) {
    super("INVALID_ARGUMENT", message);
    this.usage = usage;
  }
}
