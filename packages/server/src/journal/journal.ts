// The one seam between deployments: what happens to a write before the store applies it.
import type { Command, Idempotency, OnApplied } from "@lantern/core/internal/engine";
import type { pb, Plain } from "@lantern/core/internal/wire";
import type { Call } from "../pipeline/call.js";
import type { ByteSource } from "../storage/chunks.js";
import type { LoadOptions } from "../storage/load-snapshot.js";

export type { OnApplied };

/** A call is one of these, so a write passes itself. */
export interface AppendOptions {
  /** Aborts once nobody waits for the answer. A journal may then drop an entry it has not begun. */
  readonly signal?: AbortSignal;
  /** Goes into the entry. A journal applies entries with `applyEntry`, which acts on it. */
  readonly idempotency?: Idempotency;
}

export interface JournalStats {
  /** The number of the latest entry that is stored. */
  sequence: number;
  queuedEntries: number;
  queuedBytes: number;
  /** The size of the entries since the latest snapshot. */
  journalBytes: number;
  snapshotBytes: number;
  /** Why writes are failing, or empty. */
  failure: string;
  flushes: number;
  /** The time that all flushes took. */
  flushMs: number;
  failedFlushes: number;
  snapshots: number;
  /** The time that the latest snapshot took. */
  snapshotMs: number;
  failedSnapshots: number;
}

export type ClusterStatus = Plain<pb.GetClusterStatusResponse>;

/** What a journal that other nodes share has besides. */
export interface Cluster {
  /** Names the log. One that is made again has another, and its own sequence numbers. */
  readonly logId: string;
  /** How far this node has applied the log. */
  readonly sequence: number;
  /**
   * Waits until this node is as far along as a call's headers ask, or fails with UNAVAILABLE. A
   * stream is interrupted with that if the node later falls too far behind.
   */
  admit(call: Call): void | Promise<void>;
  /** The same wait, for a sequence of this log. */
  reach(sequence: number): void | Promise<void>;
  status(withDigests: boolean, signal: AbortSignal): Promise<ClusterStatus>;
}

export interface Journal {
  /** What stats and logs call it. */
  readonly kind: string;
  /** Whether an acknowledged write outlives the process. */
  readonly durable: boolean;
  /** Whether the server should be sent calls. */
  readonly ready: boolean;
  readonly cluster?: Cluster;

  /**
   * Records the commands as one entry and applies it to the store, in the order of the calls to
   * `append`. If that is done at once it returns nothing, and otherwise a promise. When it throws
   * or rejects, `onApplied` has not been called. No commands make an entry that only moves time on.
   */
  append(commands: Command[], options: AppendOptions, onApplied?: OnApplied): void | Promise<void>;

  /** Replaces the whole state with a backup, between two entries. If it rejects, nothing changed. */
  restore?(backup: ByteSource, options: LoadOptions): Promise<void>;

  stats?(): JournalStats;

  /** Finishes what was appended. The server calls it last. */
  close(): Promise<void>;
}
