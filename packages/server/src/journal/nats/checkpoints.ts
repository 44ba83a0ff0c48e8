// Takes the cluster's snapshots, and trims the log behind them.
//
// Any node that finds one due puts a checkpoint in the log, after a random wait, and takes the
// snapshot when it reaches its own. The others see the checkpoint and stand down. If two nodes do
// both take one, that only wastes work.
import { sleep } from "@lantern/core/tasks";
import { Snapshot } from "../../storage/snapshot.js";
import type { JournalContext } from "../open-journal.js";
import { isSnapshotDue } from "../snapshot-policy.js";
import type { Outbox } from "./outbox.js";
import type { Replica } from "./replica.js";
import type { SharedLog } from "./shared-log.js";
import type { SnapshotShelf } from "./snapshot-shelf.js";

const LONGEST_WAIT_MS = 2000;

export interface CheckpointParts extends JournalContext {
  sharedLog: SharedLog;
  shelf: SnapshotShelf;
  outbox: Outbox;
  replica: Replica;
  streamId: string;
}

export class Checkpoints {
  readonly counts = { snapshots: 0, failedSnapshots: 0, snapshotMs: 0, snapshotBytes: 0 };
  readonly #parts: CheckpointParts;
  #snapshot: Snapshot | undefined;

  constructor(parts: CheckpointParts) {
    this.#parts = parts;
  }

  /** The replica is at this node's own checkpoint. */
  capture(sequence: number): void {
    this.#snapshot = new Snapshot(this.#parts.store, sequence);
  }

  async takeUntilStopped(signal: AbortSignal): Promise<void> {
    const { settings, shelf, replica, log } = this.#parts;
    const isDue = (): boolean =>
      isSnapshotDue(settings, replica.bytesSinceCheckpoint, this.counts.snapshotBytes);
    for (let isOwed = false; ;) {
      await sleep(Math.random() * LONGEST_WAIT_MS, { signal });
      if (!isOwed && !isDue()) continue;
      try {
        // Another node may have taken the latest.
        this.counts.snapshotBytes = (await shelf.newest())?.sizeBytes ?? 0;
        if (!isOwed && !isDue()) continue;
        isOwed = true;
        await this.#take(signal);
        isOwed = false;
      } catch (error) {
        signal.throwIfAborted();
        this.counts.failedSnapshots++;
        log.warn({ reason: (error as Error).message }, "a snapshot failed, so the log is kept");
      } finally {
        this.#snapshot?.close();
        this.#snapshot = undefined;
      }
    }
  }

  async #take(signal: AbortSignal): Promise<void> {
    const { outbox, shelf, sharedLog, streamId, log } = this.#parts;
    const startedAtMs = performance.now();
    const sequence = await outbox.announce({ kind: "checkpoint" });
    const sizeBytes = await shelf.putSnapshot(streamId, sequence, this.#snapshot!.bytes(signal));
    this.#snapshot!.close();
    const keptFrom = await shelf.tidy();
    if (keptFrom !== undefined) await sharedLog.dropBefore(keptFrom);
    const durationMs = Math.round(performance.now() - startedAtMs);
    Object.assign(this.counts, {
      snapshots: this.counts.snapshots + 1,
      snapshotMs: durationMs,
      snapshotBytes: sizeBytes,
    });
    log.info({ sequence, sizeBytes, durationMs }, "took a snapshot");
  }
}
