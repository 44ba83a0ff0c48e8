// Whether the log can be written to, and how old the replica's view of it may be.
//
// Asking NATS about the stream is cheap, but goes unanswered while NATS elects its own leader,
// though the log may work throughout. So it takes a failed barrier as well to begin an outage, and
// either one working ends it.
import { LanternError } from "@lantern/core/internal/api";
import { sleep } from "@lantern/core/tasks";
import type { JournalContext } from "../open-journal.js";
import type { Follower } from "./follower.js";
import type { Outbox } from "./outbox.js";
import type { Replica } from "./replica.js";

const PROBE_MS = 250;

export interface ContactParts extends JournalContext {
  replica: Replica;
  follower: Follower;
  outbox: Outbox;
}

export class Contact {
  /** Why writes are refused without being tried, if they are. */
  outage: string | undefined;
  readonly #parts: ContactParts;
  /** The replica has everything that was written before this time. */
  #currentAtMs = 0;
  /** It will be current as of that time once it reaches that sequence. */
  #goal: { sequence: number; atMs: number } | undefined;

  constructor(parts: ContactParts) {
    this.#parts = parts;
  }

  /** Why reads are refused, if they are. */
  get staleness(): string | undefined {
    const { maxStalenessSeconds } = this.#parts.settings;
    if (performance.now() - this.#currentAtMs <= 1000 * maxStalenessSeconds) return undefined;
    return `this node may be too far behind the cluster (maxStalenessSeconds is ${maxStalenessSeconds})`;
  }

  begin(): void {
    this.#currentAtMs = performance.now();
  }

  /** Throws only if the log is no longer the one that the replica has followed. */
  async keepUntilStopped(signal: AbortSignal): Promise<void> {
    // These do not wait for each other, as one that went to a lost leader takes seconds to fail.
    const trials = setInterval(() => this.outage && void this.#tryBarrier(), PROBE_MS);
    try {
      for (;;) {
        await this.#probe(signal);
        await sleep(PROBE_MS, { signal });
      }
    } finally {
      clearInterval(trials);
    }
  }

  async #probe(signal: AbortSignal): Promise<void> {
    const atMs = performance.now();
    try {
      this.#aimFor((await this.#parts.follower.probe()).lastSequence, atMs);
      this.#endOutage();
    } catch (error) {
      if (error instanceof LanternError) throw error;
      if (signal.aborted || this.outage || (await this.#tryBarrier()) || signal.aborted) return;
      this.outage = `the cluster's log has no quorum, or cannot be reached (${(error as Error).message})`;
      this.#parts.log.warn({ reason: this.outage }, "writes are failing");
    }
  }

  async #tryBarrier(): Promise<boolean> {
    const atMs = performance.now();
    try {
      await this.#parts.outbox.write();
    } catch {
      return false;
    }
    this.#currentAtMs = Math.max(this.#currentAtMs, atMs);
    this.#endOutage();
    return true;
  }

  #endOutage(): void {
    if (this.outage) this.#parts.log.info({}, "writes work again");
    this.outage = undefined;
  }

  /** Under steady writes the replica never has the very last message, so a goal is kept until met. */
  #aimFor(sequence: number, atMs: number): void {
    const reached = this.#parts.replica.sequence;
    if (this.#goal && this.#goal.sequence <= reached) {
      this.#currentAtMs = Math.max(this.#currentAtMs, this.#goal.atMs);
      this.#goal = undefined;
    }
    if (sequence <= reached) this.#currentAtMs = Math.max(this.#currentAtMs, atMs);
    else this.#goal ??= { sequence, atMs };
  }
}
