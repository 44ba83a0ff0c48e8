// The two ways in which a directory gets a new snapshot: from the store, and from a backup.
//
// Either way the journal file is ended at the snapshot's entry, so the files before it can go
// whole. That gives their room back to the system, which deleting from LMDB would not.
import { sleep } from "@lantern/core/tasks";
import type { ByteSource } from "../../storage/chunks.js";
import { type LoadOptions, loadSnapshot } from "../../storage/load-snapshot.js";
import { Snapshot } from "../../storage/snapshot.js";
import type { JournalStats } from "../journal.js";
import type { JournalContext } from "../open-journal.js";
import { isSnapshotDue } from "../snapshot-policy.js";
import type { CommitQueue } from "./commit-queue.js";
import type { DataDirectory } from "./data-directory.js";
import { writeFailure } from "./disk-errors.js";
import type { JournalWriter } from "./journal-writer.js";
import type { Manifest } from "./manifest.js";
import { copyingTo } from "./snapshot-file.js";

export interface DiskParts extends JournalContext {
  directory: DataDirectory;
  writer: JournalWriter;
  queue: CommitQueue;
  counts: Omit<JournalStats, "sequence" | "queuedEntries" | "queuedBytes">;
}

/** Each run of the server starts a file. */
const MAX_JOURNAL_FILES = 8;
const FIRST_RETRY_MS = 1000;
const LAST_RETRY_MS = 60_000;

export class Snapshots {
  readonly #parts: DiskParts;
  #isRunning = false;
  #restoreCount = 0;

  constructor(parts: DiskParts) {
    this.#parts = parts;
  }

  /** Starts a routine, which goes on until no snapshot is due. */
  takeIfDue(): void {
    const { routines } = this.#parts;
    if (this.#isRunning || !this.#isDue() || routines.closed) return;
    this.#isRunning = true;
    routines.spawn(({ signal }) => this.#takeWhileDue(signal), { tags: ["snapshot"] });
  }

  /** The backup is checked and on the disk before anything is replaced. */
  async restore(backup: ByteSource, options: LoadOptions): Promise<void> {
    const { directory, writer, queue, store, counts, log } = this.#parts;
    const file = directory.newFile("snapshot");
    try {
      const { state } = await loadSnapshot(copyingTo(directory.pathOf(file), backup), options);
      const snapshotBytes = await directory.sizeOf(file);
      const adopt = (): void => {
        this.#restoreCount++;
        store.adopt(state);
        Object.assign(counts, { snapshotBytes, journalBytes: 0 });
      };
      await queue.between(async () => {
        await writer.endFile();
        const snapshot = { file, sequence: writer.sequence };
        await directory
          .update(() => ({ snapshot, journals: [] }), adopt)
          .catch((err: unknown) => {
            if (directory.manifest.snapshot !== snapshot) throw writeFailure(err);
            log.error({ err }, "the restore is in place, but may not outlast a loss of power");
          });
      });
    } finally {
      await directory.discard(file);
    }
  }

  #isDue(): boolean {
    const { counts, settings, directory } = this.#parts;
    return (
      isSnapshotDue(settings, counts.journalBytes, counts.snapshotBytes) ||
      directory.manifest.journals.length > MAX_JOURNAL_FILES
    );
  }

  async #takeWhileDue(signal: AbortSignal): Promise<void> {
    const { counts, log } = this.#parts;
    for (let retryMs = FIRST_RETRY_MS; this.#isDue();) {
      try {
        await this.#take(signal);
        retryMs = FIRST_RETRY_MS;
      } catch (err) {
        if (signal.aborted) return;
        counts.failedSnapshots++;
        log.warn({ err, retryMs }, "a snapshot failed, so the journal is kept");
        await sleep(retryMs, { signal });
        retryMs = Math.min(2 * retryMs, LAST_RETRY_MS);
      }
    }
    this.#isRunning = false;
  }

  async #take(signal: AbortSignal): Promise<void> {
    const { directory, writer, queue, store, counts, log } = this.#parts;
    const startedAtMs = performance.now();
    const { snapshot, restoreCount, journalBytes } = await queue.between(async () => {
      await writer.endFile();
      const snapshot = new Snapshot(store, writer.sequence);
      return { snapshot, restoreCount: this.#restoreCount, journalBytes: counts.journalBytes };
    });
    const { sequence } = snapshot.header;
    const file = directory.newFile("snapshot");
    try {
      let sizeBytes = 0;
      for await (const piece of copyingTo(directory.pathOf(file), snapshot.bytes(signal))) {
        sizeBytes += piece.length;
        // Writes are waiting for that, and a slice of ours in each of its turns would add up.
        await writer.started;
      }
      snapshot.close();
      const isOvertaken = (): boolean => this.#restoreCount !== restoreCount;
      const truncated = (manifest: Manifest): Manifest => {
        if (isOvertaken()) return manifest;
        const journals = manifest.journals.filter(({ first }) => first > sequence);
        const last = journals.length > 0 ? manifest.last : undefined;
        return { snapshot: { file, sequence }, journals, last };
      };
      await directory.update(truncated, () => {
        if (isOvertaken()) return;
        counts.journalBytes -= journalBytes;
        counts.snapshotBytes = sizeBytes;
        counts.snapshots++;
        counts.snapshotMs = Math.round(performance.now() - startedAtMs);
        log.info({ sequence, sizeBytes, durationMs: counts.snapshotMs }, "took a snapshot");
      });
    } finally {
      snapshot.close();
      await directory.discard(file);
    }
  }
}
