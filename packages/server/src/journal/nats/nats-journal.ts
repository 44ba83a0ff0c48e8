// The journal of a cluster node. A write goes out through the outbox, and is applied when the
// follower meets it in the shared log, exactly as another node's write is.
import { uniqueId } from "@lantern/core/collections";
import { LanternError } from "@lantern/core/internal/api";
import type { Command } from "@lantern/core/internal/engine";
import { sleep } from "@lantern/core/tasks";
import type { NatsConnection } from "@nats-io/transport-node";
import type { IncomingHttpHeaders } from "node:http2";
import type { ByteSource } from "../../storage/chunks.js";
import { type LoadOptions, loadSnapshot } from "../../storage/load-snapshot.js";
import { VERSION } from "../../version.js";
import type {
  AppendOptions,
  Cluster,
  ClusterStatus,
  Journal,
  JournalStats,
  OnApplied,
} from "../journal.js";
import type { JournalContext } from "../open-journal.js";
import { Census } from "./census.js";
import { Checkpoints } from "./checkpoints.js";
import { patiently } from "./connect-nats.js";
import { Contact } from "./contact.js";
import { Follower } from "./follower.js";
import { Members } from "./members.js";
import { notApplied, Outbox } from "./outbox.js";
import { ReadGate } from "./read-gate.js";
import { Replica } from "./replica.js";
import type { SharedLog } from "./shared-log.js";
import type { SnapshotShelf } from "./snapshot-shelf.js";

const REPORT_MS = 500;

export interface NatsParts extends JournalContext {
  nats: NatsConnection;
  sharedLog: SharedLog;
  shelf: SnapshotShelf;
  streamId: string;
  nodeName: string;
}

export class NatsJournal implements Journal, Cluster {
  readonly kind: string = "nats";
  readonly durable: boolean = true;
  readonly cluster: Cluster = this;
  readonly #parts: NatsParts;
  readonly #outbox: Outbox;
  readonly #replica: Replica;
  readonly #follower: Follower;
  readonly #contact: Contact;
  readonly #gate: ReadGate;
  readonly #checkpoints: Checkpoints;
  readonly #members: Members;
  readonly #census: Census;
  #hasStarted = false;
  /** Why this node no longer follows the log. */
  #halt: string | undefined;

  constructor(parts: NatsParts) {
    const { sharedLog, streamId, nats, settings } = parts;
    const run = uniqueId();
    const outbox = (this.#outbox = new Outbox(sharedLog, streamId, run));
    this.#parts = parts;
    this.#checkpoints = new Checkpoints({ ...parts, outbox });
    this.#members = new Members(nats, settings.clusterName);
    this.#census = new Census(parts, () => this.#report());
    const replica = (this.#replica = new Replica({
      ...{ ...parts, outbox, run },
      onOwnCheckpoint: (sequence) => this.#checkpoints.capture(sequence),
      onCensus: (sequence) => this.#hasStarted && this.#census.answer(sequence),
    }));
    const follower = (this.#follower = new Follower({
      ...parts,
      replica,
      onProgress: () => this.#gate.onProgress(),
    }));
    this.#contact = new Contact({ ...parts, replica, follower, outbox });
    this.#gate = new ReadGate({
      replica,
      barrier: () => this.#send(),
      whyStale: () => this.#halt ?? this.#contact.staleness,
    });
  }

  get sequence(): number {
    return this.#replica.sequence;
  }

  get ready(): boolean {
    return this.#halt === undefined && this.#contact.staleness === undefined;
  }

  async start(): Promise<void> {
    const { settings, routines, log, nodeName } = this.#parts;
    const follower = this.#follower;
    const { signal } = new AbortController();
    await patiently(settings, "load the cluster's snapshot", () => follower.loadSnapshot(signal));
    const { lastSequence } = await patiently(settings, "read the cluster's log", async () => {
      const state = await follower.probe();
      // If that lasts, the probe says that the log has lost its end.
      if (state.lastSequence < this.sequence) throw new Error("it ends before the newest snapshot");
      return state;
    });
    await follower.follow(signal, lastSequence);
    this.#hasStarted = true;
    this.#contact.begin();
    this.#report();
    log.info(
      { cluster: settings.clusterName, node: nodeName, sequence: this.sequence },
      "joined the cluster",
    );

    const halted = new AbortController();
    const untilHalted = (id: string, work: (signal: AbortSignal) => Promise<void>): void =>
      void routines.spawn(
        ({ signal }) =>
          work(signal).catch((error: unknown) => {
            if (signal.aborted) return;
            this.#stop((error as Error).message);
            halted.abort();
          }),
        { id, tags: ["cluster"], signal: halted.signal },
      );
    untilHalted("follow", (signal) => {
      // With nobody following, whoever waits for the log would wait in vain.
      signal.addEventListener("abort", () => this.#leave());
      return follower.follow(signal);
    });
    untilHalted("probe", (signal) => this.#contact.keepUntilStopped(signal));
    untilHalted("checkpoint", (signal) =>
      this.#checkpoints.takeUntilStopped(this.#replica, signal),
    );
    routines.spawn(({ signal }) => this.#reportUntilStopped(signal), {
      id: "report",
      tags: ["cluster"],
    });
  }

  append(
    commands: Command[],
    { idempotency }: AppendOptions,
    onApplied?: OnApplied,
  ): Promise<void> {
    const { store, settings } = this.#parts;
    if (this.#outbox.queuedBytes >= settings.maxQueuedBytes) {
      const problem = "too many writes are waiting for the cluster's log: try again shortly";
      throw new LanternError(
        "RESOURCE_EXHAUSTED",
        `${problem} (maxQueuedBytes is ${settings.maxQueuedBytes})`,
      );
    }
    return this.#send({ timeMs: store.now(), commands, idempotency }, onApplied);
  }

  admit(headers: IncomingHttpHeaders): void | Promise<void> {
    return this.#gate.admit(headers);
  }

  /** The backup is checked whole before any node hears of it. */
  async restore(backup: ByteSource, options: LoadOptions): Promise<void> {
    const pieces: Uint8Array[] = [];
    async function* keeping(): AsyncGenerator<Uint8Array> {
      for await (const piece of backup) yield pieces[pieces.push(piece) - 1];
    }
    await loadSnapshot(keeping(), options);
    this.#checkWritable();
    const object = await this.#parts.shelf.putBackup(pieces.splice(0)).catch((error: Error) => {
      throw notApplied(`the object store refused the backup: ${error.message}`);
    });
    await this.#outbox.announce({ kind: "restore", object });
  }

  async status(withDigests: boolean, signal: AbortSignal): Promise<ClusterStatus> {
    const { settings, nodeName } = this.#parts;
    if (withDigests) this.#checkWritable();
    const digestSequence = withDigests
      ? await this.#census.take(this.#outbox, this.#members, signal)
      : 0;
    this.#report();
    const reports = this.#members.list();
    const sequence = Math.max(
      this.#follower.lastSequence,
      ...reports.map((report) => report.sequence),
    );
    const members = reports.map(({ name, version, ready, failure, silentMs, ...report }) => ({
      ...{ name, version, ready, failure, silentMs, sequence: report.sequence },
      lag: sequence - report.sequence,
      digest: withDigests && report.digestSequence === digestSequence ? report.digest : "",
    }));
    const natsLeader = this.#contact.outage === undefined ? this.#follower.leader : "";
    return {
      cluster: settings.clusterName,
      node: nodeName,
      natsLeader,
      sequence,
      digestSequence,
      members,
    };
  }

  stats(): JournalStats {
    const outbox = this.#outbox;
    return {
      ...this.#checkpoints.counts,
      ...outbox.counts,
      sequence: this.sequence,
      queuedEntries: outbox.waitingCount,
      queuedBytes: outbox.queuedBytes,
      journalBytes: Math.min(this.#replica.bytesSinceCheckpoint, Number.MAX_SAFE_INTEGER),
      failure: this.#failure ?? "",
    };
  }

  async close(): Promise<void> {
    this.#leave();
    this.#census.stop();
    this.#report();
    await this.#parts.nats.close();
  }

  get #failure(): string | undefined {
    return this.#halt ?? this.#contact.outage;
  }

  #checkWritable(): void {
    const failure = this.#failure;
    if (failure !== undefined) throw notApplied(failure);
  }

  #send(...write: Parameters<Outbox["write"]>): Promise<void> {
    this.#checkWritable();
    return this.#outbox.write(...write).then(() => {});
  }

  #leave(): void {
    this.#outbox.abandonAll((this.#halt ??= "the node has stopped"));
  }

  #stop(reason: string): void {
    this.#halt = `this node has stopped following the cluster, since ${reason}`;
    this.#parts.log.error({ reason, sequence: this.sequence }, "stopped following the cluster");
    this.#parts.store.changes.stop(new LanternError("UNAVAILABLE", this.#halt));
  }

  async #reportUntilStopped(signal: AbortSignal): Promise<void> {
    for (;;) {
      await sleep(REPORT_MS, { signal });
      this.#report();
    }
  }

  #report(): void {
    const { sequence, ready } = this;
    const about = { name: this.#parts.nodeName, version: VERSION, failure: this.#failure ?? "" };
    this.#members.report({ ...about, sequence, ready, ...this.#census.own });
  }
}
