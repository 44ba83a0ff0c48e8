// A section is one part of the replicated state, as a snapshot holds it: a series of records.
import type { Store } from "@lantern/core/internal/engine";
import type { Reader, Writer } from "@lantern/core/internal/wire";

export interface RecordSink {
  /** Write a record here, then call `endRecord`. */
  readonly writer: Writer;
  /**
   * The records are for a digest, which sums their hashes. Each must then stand alone, and equal
   * states must give the same records, in any order and however far the sweep has come.
   */
  readonly isForDigest: boolean;
  endRecord(): void;
}

export interface Capture {
  /** Writes about a millisecond's worth of records, and returns whether more remain. */
  step(): boolean;
  /** Always called, finished or not. */
  close?(): void;
}

export interface Loader {
  /** Reads one record. Throws `damaged` or `newer` rather than pass over anything. */
  read(reader: Reader): void;
  /** Follows the last record. Long work yields about every millisecond. */
  finish?(): Iterable<void>;
}

export interface Section {
  readonly name: string;
  /** Raise it when the layout changes, and keep reading the earlier ones. */
  readonly version: number;
  /**
   * Starts to record the state as it is now, and must be quick. Entries are applied between steps,
   * so the capture has to save an item before it changes; it may write records at any moment.
   * Several captures can be under way at once. A section with no records is left out.
   */
  capture(store: Store, sink: RecordSink): Capture;
  /** `store` is new and unseen, and has the snapshot's time and the sections before this one. */
  load(store: Store, version: number): Loader;
}
