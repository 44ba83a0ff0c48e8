// Whether the log can be written to, and how old the replica's view of it may be.
//
// Asking NATS about the stream is cheap, but goes unanswered while NATS elects its own leader,
// though the log may work throughout, and is answered by a leader that has lost its quorum. So only
// a message begins or ends an outage. While there is doubt, empty ones are sent as trials.
import { LanternError } from "@lantern/core/internal/api";
import { sleep } from "@lantern/core/tasks";
import type { JournalContext } from "../open-journal.js";
import type { Follower } from "./follower.js";
import { type Outbox, SHORT_LOG } from "./outbox.js";
import type { Replica } from "./replica.js";
import type { SharedLog } from "./shared-log.js";

const PROBE_MS = 250;
/** All that a node adds to an election. */
const TRIAL_MS = 100;
/** A leader that hands over can drop a message, which a trial shows long before its timeout. */
const OVERDUE_MS = 200;
/** An outage this young may be an election, even one with a second round, so writes wait for it. */
const ELECTION_MS = 20_000;
/** A client's longest pause between tries, so that its next one is always here when the log returns. */
const HOLD_MS = 2500;
/** Without a connection for longer, it is this node that is cut off, and its clients should move. */
const RECONNECT_MS = 500;
/** A round of catching up that is this short leaves the replica about as current as any other. */
const CAUGHT_UP_MS = 250;

export interface ContactParts extends Pick<JournalContext, "settings" | "log"> {
  sharedLog: SharedLog;
  replica: Replica;
  follower: Follower;
  outbox: Outbox;
}

export class Contact {
  readonly #parts: ContactParts;
  /** What began the outage, if there is one. */
  #trouble: string | undefined;
  #outageAtMs = 0;
  #workedAtMs = 0;
  #connectedAtMs = performance.now();
  #probeFailure: string | undefined;
  /** Trials would fill the gap, and hide it. */
  #isShort = false;
  /** The replica has everything that was written before this time. */
  #currentAtMs = -Infinity;
  /** It will be current as of that time once it reaches that sequence. */
  #goal: { sequence: number; atMs: number } | undefined;

  constructor(parts: ContactParts) {
    this.#parts = parts;
  }

  /** Why writes are not being sent, if they are not. */
  get outage(): string | undefined {
    if (this.#trouble === undefined) return undefined;
    const signs = [this.#trouble, this.#probeFailure].filter(Boolean).join(", and ");
    return `the cluster's log has no quorum, or cannot be reached (${signs})`;
  }

  /** Why reads are refused, if they are. */
  get staleness(): string | undefined {
    const { maxStalenessSeconds } = this.#parts.settings;
    if (performance.now() - this.#currentAtMs <= 1000 * maxStalenessSeconds) return undefined;
    return `this node may be too far behind the cluster (maxStalenessSeconds is ${maxStalenessSeconds})`;
  }

  /** The log grows during a `round`, which reads to its end, so rounds go on while they shrink. */
  async catchUp(round: () => Promise<void>): Promise<void> {
    for (let previousMs = Infinity; ;) {
      const atMs = performance.now();
      await round();
      this.#currentAtMs = atMs;
      const tookMs = performance.now() - atMs;
      if (tookMs < CAUGHT_UP_MS || tookMs >= previousMs) return;
      previousMs = tookMs;
    }
  }

  /** Throws only if the log is no longer the one that the replica has followed. */
  async keepUntilStopped(signal: AbortSignal): Promise<void> {
    // These do not wait for each other, as one that went to a lost leader takes seconds to fail.
    const trials = setInterval(() => signal.aborted || this.#tick(signal), TRIAL_MS);
    try {
      for (;;) {
        await this.#probe();
        await sleep(PROBE_MS, { signal });
      }
    } finally {
      clearInterval(trials);
    }
  }

  onTrouble(reason: string): void {
    if (this.#trouble !== undefined) return;
    this.#trouble = reason;
    this.#outageAtMs = performance.now();
    this.#parts.log.warn({ reason: this.outage }, "writes are failing");
    this.#suspend();
  }

  async #probe(): Promise<void> {
    const [atMs, reached] = [performance.now(), this.#parts.replica.sequence];
    try {
      const { lastSequence } = await this.#parts.follower.probe();
      this.#probeFailure = undefined;
      this.#isShort = lastSequence < reached;
      if (this.#isShort) this.onTrouble(SHORT_LOG);
      else this.#aimFor(lastSequence, atMs);
    } catch (error) {
      if (error instanceof LanternError) throw error;
      this.#probeFailure = `asking about it gave: ${(error as Error).message}`;
    }
  }

  #tick(signal: AbortSignal): void {
    const { isConnected } = this.#parts.sharedLog;
    if (isConnected) this.#connectedAtMs = performance.now();
    if (this.#trouble) this.#suspend();
    const isOverdue = this.#parts.outbox.unansweredMs > OVERDUE_MS;
    const isInDoubt =
      (this.#trouble ?? this.#probeFailure) !== undefined || isOverdue || !isConnected;
    if (isInDoubt && !this.#isShort) void this.#try(signal);
  }

  async #try(signal: AbortSignal): Promise<void> {
    const { outbox, replica, log } = this.#parts;
    const [atMs, reached] = [performance.now(), replica.sequence];
    const receipt = await outbox.trial();
    // The fate of a trial is old news once a later one has been stored.
    if (signal.aborted || atMs < this.#workedAtMs) return;
    if (receipt.fate === "unknown" || receipt.fate === "unsent")
      return this.onTrouble(receipt.reason);
    if (receipt.fate === "stored") {
      if (receipt.sequence <= reached) this.#isShort = true;
      if (this.#isShort) return this.onTrouble(SHORT_LOG);
      this.#aimFor(receipt.sequence, atMs);
    }
    // A log that refuses, as for lack of room, is there, and each write should hear its reason.
    this.#workedAtMs = atMs;
    if (this.#trouble === undefined) return;
    this.#trouble = undefined;
    outbox.resume();
    log.info({}, "writes work again");
  }

  #suspend(): void {
    const nowMs = performance.now();
    const mayEndSoon =
      nowMs - this.#outageAtMs < ELECTION_MS && nowMs - this.#connectedAtMs < RECONNECT_MS;
    this.#parts.outbox.suspend(this.outage!, mayEndSoon ? HOLD_MS : 0);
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
