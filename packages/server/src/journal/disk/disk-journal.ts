// The journal of one durable server: LMDB files and a snapshot in a data directory.
import type { Command } from "@lantern/core/internal/engine";
import type { ByteSource } from "../../storage/chunks.js";
import type { LoadOptions } from "../../storage/load-snapshot.js";
import { applyEntry } from "../apply-entry.js";
import type { AppendOptions, Journal, JournalStats, OnApplied } from "../journal.js";
import type { JournalContext } from "../open-journal.js";
import { CommitQueue } from "./commit-queue.js";
import { DataDirectory } from "./data-directory.js";
import { unusableDirectory, writeFailure } from "./disk-errors.js";
import { JournalWriter } from "./journal-writer.js";
import { recover, type Recovered } from "./recover.js";
import { type DiskParts, Snapshots } from "./snapshots.js";

export async function openDiskJournal(context: JournalContext, path: string): Promise<Journal> {
  const startedAtMs = performance.now();
  let directory: DataDirectory | undefined;
  try {
    directory = await DataDirectory.open(path);
    // Loaded now, so that neither its absence nor its cost is first met by a write.
    const [recovered] = await Promise.all([recover(directory, context.store), import("lmdb")]);
    await directory.removeLeftovers();
    const durationMs = Math.round(performance.now() - startedAtMs);
    context.log.info({ dataDir: directory.path, ...recovered, durationMs }, "read the data");
    return new DiskJournal(context, directory, recovered);
  } catch (error) {
    await directory?.close();
    throw unusableDirectory(path, error);
  }
}

class DiskJournal implements Journal {
  readonly kind: string = "lmdb";
  readonly durable: boolean = true;
  /** Even on a full disk, as reads still work. */
  readonly ready: boolean = true;
  readonly #parts: DiskParts;
  readonly #snapshots: Snapshots;

  constructor(context: JournalContext, directory: DataDirectory, recovered: Recovered) {
    const { store, settings } = context;
    const { sequence, journalBytes, snapshotBytes } = recovered;
    const queue = new CommitQueue({
      store,
      maxQueuedBytes: settings.maxQueuedBytes,
      appliesAhead: settings.sync === "background",
      write: (entries) => this.#write(entries),
    });
    const counts = {
      ...{ journalBytes, snapshotBytes, failure: "" },
      ...{ flushes: 0, flushMs: 0, failedFlushes: 0 },
      ...{ snapshots: 0, snapshotMs: 0, failedSnapshots: 0 },
    };
    const writer = new JournalWriter(directory, sequence);
    this.#parts = { ...context, directory, writer, queue, counts };
    this.#snapshots = new Snapshots(this.#parts);
    this.#snapshots.takeIfDue();
  }

  append(commands: Command[], options: AppendOptions, onApplied?: OnApplied): void | Promise<void> {
    const { store, queue } = this.#parts;
    const { idempotency } = options;
    if (idempotency && store.receipts.find(idempotency.key)) {
      // With no time of its own it changes nothing, so it is answered even on a full disk.
      return applyEntry(store, { timeMs: 0, commands, idempotency }, onApplied);
    }
    return queue.append({ timeMs: store.now(), commands, idempotency }, options, onApplied);
  }

  restore(backup: ByteSource, options: LoadOptions): Promise<void> {
    return this.#snapshots.restore(backup, options);
  }

  stats(): JournalStats {
    const { counts, writer, queue } = this.#parts;
    const queued = { queuedEntries: queue.count, queuedBytes: queue.queuedBytes };
    return { ...counts, ...queued, sequence: writer.sequence };
  }

  async close(): Promise<void> {
    const { store, queue, writer, directory, log } = this.#parts;
    try {
      // What has expired by now must stay so, whatever the clock says at the next start.
      if (store.hasDue()) await this.append([], {});
    } catch {
      // It has been logged.
    }
    const lostEntries = await queue.close();
    if (lostEntries > 0) log.error({ lostEntries }, "acknowledged writes could not be stored");
    await writer.seal().catch((err: unknown) => log.warn({ err }, "cannot mark the journal's end"));
    await directory.close();
  }

  async #write(entries: Buffer[]): Promise<void> {
    const { writer, counts, directory, log } = this.#parts;
    const startedAtMs = performance.now();
    try {
      await writer.write(entries);
    } catch (err) {
      const failure = writeFailure(err);
      if (counts.failure === "") log.error({ err, dataDir: directory.path }, "writes are failing");
      counts.failure = failure.message;
      counts.failedFlushes++;
      throw failure;
    }
    if (counts.failure !== "") log.info({}, "writes work again");
    counts.failure = "";
    counts.flushes++;
    counts.flushMs += performance.now() - startedAtMs;
    for (const { length } of entries) counts.journalBytes += length;
    this.#snapshots.takeIfDue();
  }
}
