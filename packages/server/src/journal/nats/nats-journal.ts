// The journal of a cluster node. A write goes out through the outbox, and is applied when the
// follower meets it in the shared log, exactly as another node's write is.
import { uniqueId } from "@lantern/core/collections";
import { LanternError } from "@lantern/core/internal/api";
import type { Command } from "@lantern/core/internal/engine";
import type { NatsConnection } from "@nats-io/transport-node";
import type { ByteSource } from "../../storage/chunks.js";
import { type LoadOptions, loadSnapshot } from "../../storage/load-snapshot.js";
import type { AppendOptions, Cluster, Journal, JournalStats, OnApplied } from "../journal.js";
import type { JournalContext } from "../open-journal.js";
import { Checkpoints } from "./checkpoints.js";
import { patiently } from "./connect-nats.js";
import { Contact } from "./contact.js";
import { Follower } from "./follower.js";
import { Outbox } from "./outbox.js";
import { notApplied } from "./parcel.js";
import { ReadGate } from "./read-gate.js";
import { Replica } from "./replica.js";
import type { SharedLog } from "./shared-log.js";
import type { SnapshotShelf } from "./snapshot-shelf.js";
import { StatusBoard } from "./status-board.js";
import { WatchNotices } from "./watch-notices.js";

export interface NatsParts extends JournalContext {
  nats: NatsConnection;
  sharedLog: SharedLog;
  shelf: SnapshotShelf;
  streamId: string;
  nodeName: string;
}

type Work = (signal: AbortSignal) => Promise<void>;

export class NatsJournal implements Journal {
  readonly kind: string = "nats";
  readonly durable: boolean = true;
  readonly cluster: Cluster;
  readonly #parts: NatsParts;
  readonly #outbox: Outbox;
  readonly #replica: Replica;
  readonly #follower: Follower;
  readonly #contact: Contact;
  readonly #gate: ReadGate;
  readonly #checkpoints: Checkpoints;
  readonly #board: StatusBoard;
  readonly #notices: WatchNotices;
  #hasStarted = false;
  /** Why this node no longer follows the log. */
  #halt: string | undefined;

  constructor(parts: NatsParts) {
    const run = uniqueId();
    this.#parts = parts;
    const outbox = (this.#outbox = new Outbox({
      ...{ ...parts, run },
      reached: () => this.#replica.sequence,
      onTrouble: (reason) => this.#contact.onTrouble(reason),
    }));
    const replica = (this.#replica = new Replica({
      ...{ ...parts, outbox, run },
      onOwnCheckpoint: (sequence) => this.#checkpoints.capture(sequence),
      onCensus: (sequence) => this.#hasStarted && this.#board.census.answer(sequence),
    }));
    const gate = (this.#gate = new ReadGate({
      replica,
      streamId: parts.streamId,
      barrier: () => outbox.write(),
      isStuck: () => this.#follower.stuckSinceMs !== undefined,
      whyStale: () => this.#staleness,
    }));
    const onProgress = (): void => gate.onProgress();
    const follower = (this.#follower = new Follower({ ...parts, replica, onProgress }));
    this.#contact = new Contact({ ...parts, replica, follower, outbox });
    this.#checkpoints = new Checkpoints({ ...parts, outbox, replica });
    this.#board = new StatusBoard({
      ...{ ...parts, outbox, follower },
      condition: () => ({ sequence: replica.sequence, ready: this.ready, failure: this.#failure }),
    });
    this.#notices = new WatchNotices(parts.nats, parts.settings.clusterName, parts.store);
    parts.store.changes.log = {
      id: parts.streamId,
      progress: replica,
      onWatch: () => this.#notices.send(),
    };
    this.cluster = {
      logId: parts.streamId,
      get sequence() {
        return replica.sequence;
      },
      admit: (call) => gate.admit(call),
      reach: (sequence) => gate.reach(sequence),
      status: (withDigests, signal) => this.#board.status(withDigests, signal),
    };
  }

  get ready(): boolean {
    return this.#staleness === undefined;
  }

  async start(): Promise<void> {
    const { settings, routines, log, nodeName } = this.#parts;
    await this.#catchUp();
    this.#hasStarted = true;
    log.info(
      { cluster: settings.clusterName, node: nodeName, sequence: this.#replica.sequence },
      "joined the cluster",
    );

    const halted = new AbortController();
    const spawn = (id: string, work: Work, signal?: AbortSignal): void =>
      void routines.spawn(({ signal }) => work(signal), { id, tags: ["cluster"], signal });
    const untilHalted = (id: string, work: Work): void => {
      const orHalt: Work = (signal) =>
        work(signal).catch((error: unknown) => {
          if (signal.aborted) return;
          this.#stop((error as Error).message);
          halted.abort();
        });
      spawn(id, orHalt, halted.signal);
    };
    untilHalted("follow", (signal) => {
      // With nobody following, whoever waits for the log would wait in vain.
      signal.addEventListener("abort", () => this.#leave());
      return this.#follower.follow(signal);
    });
    untilHalted("probe", (signal) => this.#contact.keepUntilStopped(signal));
    untilHalted("checkpoint", (signal) => this.#checkpoints.takeUntilStopped(signal));
    untilHalted("watch-notices", (signal) => this.#notices.repeatUntilStopped(signal));
    spawn("report", (signal) => this.#board.reportUntilStopped(signal));
    spawn("stale-streams", (signal) => this.#gate.endStaleStreamsUntilStopped(signal));
  }

  async append(commands: Command[], options: AppendOptions, onApplied?: OnApplied): Promise<void> {
    const { store, settings } = this.#parts;
    if (this.#outbox.queuedBytes >= settings.maxQueuedBytes) {
      const problem = "too many writes are waiting for the cluster's log: try again shortly";
      throw new LanternError(
        "RESOURCE_EXHAUSTED",
        `${problem} (maxQueuedBytes is ${settings.maxQueuedBytes})`,
      );
    }
    const { idempotency } = options;
    await this.#outbox.write({ timeMs: store.now(), commands, idempotency }, onApplied);
  }

  /** The backup is checked whole before any node hears of it. */
  async restore(backup: ByteSource, options: LoadOptions): Promise<void> {
    const pieces: Uint8Array[] = [];
    async function* keeping(): AsyncGenerator<Uint8Array> {
      for await (const piece of backup) yield pieces[pieces.push(piece) - 1];
    }
    await loadSnapshot(keeping(), options);
    if (this.#failure !== "") throw notApplied(this.#failure);
    const object = await this.#parts.shelf.putBackup(pieces.splice(0)).catch((error: Error) => {
      throw notApplied(`the object store refused the backup: ${error.message}`);
    });
    await this.#outbox.announce({ kind: "restore", object });
  }

  stats(): JournalStats {
    const outbox = this.#outbox;
    return {
      ...this.#checkpoints.counts,
      ...outbox.counts,
      sequence: this.#replica.sequence,
      queuedEntries: outbox.waitingCount,
      queuedBytes: outbox.queuedBytes,
      journalBytes: Math.min(this.#replica.bytesSinceCheckpoint, Number.MAX_SAFE_INTEGER),
      failure: this.#failure,
    };
  }

  async close(): Promise<void> {
    this.#leave();
    this.#board.census.stop();
    this.#board.report();
    await this.#parts.nats.close();
  }

  get #failure(): string {
    return this.#halt ?? this.#contact.outage ?? "";
  }

  get #staleness(): string | undefined {
    return this.#halt ?? this.#contact.staleness;
  }

  async #catchUp(): Promise<void> {
    const { settings } = this.#parts;
    const follower = this.#follower;
    const { signal } = new AbortController();
    await patiently(this.#parts, "load the cluster's snapshot", () =>
      follower.loadSnapshot(signal),
    );
    await this.#contact.catchUp(async () => {
      const end = await patiently(this.#parts, "read the cluster's log", async () => {
        const { lastSequence } = await follower.probe();
        // If that lasts, the probe says that the log has lost its end.
        if (lastSequence < this.#replica.sequence) throw new Error("it ends too soon");
        return lastSequence;
      });
      await follower.follow(signal, end, 1000 * settings.transferTimeoutSeconds);
    });
  }

  #leave(): void {
    const reason = (this.#halt ??= "the node has stopped");
    this.#outbox.suspend(reason, 0);
    this.#outbox.abandonAll(reason);
  }

  #stop(reason: string): void {
    this.#halt = `this node has stopped following the cluster, since ${reason}`;
    const { sequence } = this.#replica;
    this.#parts.log.error({ reason, sequence }, "stopped following the cluster");
  }
}
