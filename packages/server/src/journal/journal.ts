// The one seam between deployments: what happens to a write before the store applies it.
import type { Command, Outcome } from "@lantern/core/internal/engine";

/** Hears of each command just after it is applied, and before the next. It must not throw. */
export type OnApplied = (index: number, outcome: Outcome) => void;

/** A call is one of these, so a write passes itself. */
export interface AppendOptions {
  /** Aborts once nobody waits for the answer. A journal may then drop an entry it has not begun. */
  readonly signal?: AbortSignal;
}

export interface Journal {
  /** What stats and logs call it. */
  readonly kind: string;
  /** Whether an acknowledged write outlives the process. */
  readonly durable: boolean;
  /** Whether the server should be sent calls. */
  readonly ready: boolean;

  /**
   * Records the commands as one entry and applies it to the store, in the order of the calls to
   * `append`. If that is done at once it returns nothing, and otherwise a promise. When it throws
   * or rejects, `onApplied` has not been called. No commands make an entry that only moves time on.
   */
  append(commands: Command[], options: AppendOptions, onApplied?: OnApplied): void | Promise<void>;

  /** Finishes what was appended. The server calls it last. */
  close(): Promise<void>;
}
