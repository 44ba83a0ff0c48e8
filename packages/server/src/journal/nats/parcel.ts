import { LanternError } from "@lantern/core/internal/api";
import type { Entry } from "@lantern/core/internal/engine";
import type { OnApplied } from "../journal.js";
import type { Announcement } from "./messages.js";

/** Someone who waits for a parcel. A barrier has no entry. */
export interface Sender {
  entry?: Entry;
  onApplied?: OnApplied;
  resolve(sequence: number): void;
  reject(error: unknown): void;
}

/** What goes through the log as one: entries that came together, or an announcement. */
export class Parcel {
  readonly senders: Sender[] = [];
  readonly entries: Uint8Array[] = [];
  readonly announcement: Announcement | undefined;
  sizeBytes = 0;
  /** Set from when it is sent until the log has stored it. */
  sentAtMs: number | undefined;
  /** Ends whichever wait it is in. */
  timer: NodeJS.Timeout | undefined;

  constructor(announcement?: Announcement) {
    this.announcement = announcement;
  }

  /** Only those who asked for a change need to hear that it may have been made. */
  fail(reason: string, mayBeStored: boolean): void {
    const isRestore = this.announcement?.kind === "restore";
    for (const sender of this.senders)
      sender.reject(
        mayBeStored && (sender.entry || isRestore) ? maybeApplied(reason) : notApplied(reason),
      );
  }
}

export function notApplied(reason: string): LanternError {
  return new LanternError("UNAVAILABLE", `${reason}; nothing was written`);
}

function maybeApplied(reason: string): LanternError {
  return new LanternError("UNAVAILABLE", `${reason}; a write may or may not have been applied`);
}
