// Whether the log can be written to, and how old the replica's view of it may be.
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
    const { log } = this.#parts;
    for (;;) {
      const outage = await this.#check();
      if (outage && !this.outage) log.warn({ reason: outage }, "writes are failing");
      if (!outage && this.outage) log.info({}, "writes work again");
      this.outage = outage;
      await sleep(PROBE_MS, { signal });
    }
  }

  async #check(): Promise<string | undefined> {
    const { follower, outbox } = this.#parts;
    const atMs = performance.now();
    // NATS answers no question while it elects its own leader, though the log may work throughout.
    // So in trouble a barrier is tried as well, and either will do.
    const tryBarrier = (): Promise<boolean> =>
      outbox.write().then(
        () => true,
        () => false,
      );
    const barrier = this.outage === undefined ? undefined : tryBarrier();
    try {
      const { lastSequence } = await follower.probe();
      this.#aimFor(lastSequence, atMs);
      return undefined;
    } catch (error) {
      if (error instanceof LanternError) throw error;
      if (!(await (barrier ?? tryBarrier())))
        return `the cluster's log has no quorum, or cannot be reached (${(error as Error).message})`;
      this.#currentAtMs = atMs;
      return undefined;
    }
  }

  /** Under steady writes the replica never has the very last message, so a goal is kept until met. */
  #aimFor(sequence: number, atMs: number): void {
    const reached = this.#parts.replica.sequence;
    if (this.#goal && this.#goal.sequence <= reached) {
      this.#currentAtMs = Math.max(this.#currentAtMs, this.#goal.atMs);
      this.#goal = undefined;
    }
    if (sequence <= reached) this.#currentAtMs = atMs;
    else this.#goal ??= { sequence, atMs };
  }
}
