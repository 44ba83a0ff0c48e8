// Brings the replica every message of the log, in order and without a gap.
//
// Invariants:
// - It never skips. What was trimmed is made up for by a snapshot, and anything else that is
//   missing, unreadable or not the history it has applied stops it for good.
// - A LanternError is such a stop. Any other error is NATS being away, and is tried again.
import { Pacer } from "@lantern/core/internal/engine";
import { LanternError } from "@lantern/core/internal/api";
import { sleep } from "@lantern/core/tasks";
import type { Logger } from "../../ops/logger.js";
import { checksumOf, decodeLogMessage } from "./messages.js";
import type { Replica } from "./replica.js";
import type { LogState, SharedLog } from "./shared-log.js";
import type { SnapshotShelf } from "./snapshot-shelf.js";

/** Past this, live messages are dropped, and asked for when their turn comes. */
const MAX_WAITING_BYTES = 64 * 2 ** 20;
const FETCHED_AT_ONCE = 32;
const RETRY_MS = 100;
/** A new leader can briefly lack what the old one had, so a loss counts only once it has lasted. */
const LOSS_MS = 10_000;

export interface FollowerParts {
  sharedLog: SharedLog;
  shelf: SnapshotShelf;
  replica: Replica;
  streamId: string;
  log: Logger;
  onProgress: () => void;
}

export class Follower {
  /** The highest sequence that the log is known to have. */
  lastSequence = 0;
  leader = "";
  /** Since when it has been behind and unable to read what it lacks, if it is. */
  stuckSinceMs: number | undefined;
  readonly #parts: FollowerParts;
  readonly #waiting = new Map<number, Uint8Array>();
  readonly #suspicions = new Map<"short" | "hole", number>();
  #waitingBytes = 0;
  #firstSequence = 0;
  #applied: { sequence: number; checksum: number } | undefined;
  /** Counts the signs that the log may have been rewritten. A disconnection is one too. */
  #signs = 0;
  /** How many doubts there had been when the latest good check of the history began. */
  #clearedDoubts = 0;
  #wake = (): void => {};

  constructor(parts: FollowerParts) {
    this.#parts = parts;
    parts.sharedLog.onLive((sequence, bytes) => this.#receive(sequence, bytes));
  }

  /** Follows until `signal` aborts, or up to `until`, or until NATS has failed for `patienceMs`. */
  async follow(signal: AbortSignal, until = Infinity, patienceMs = Infinity): Promise<void> {
    const { replica, log, onProgress } = this.#parts;
    const pacer = new Pacer(signal);
    signal.addEventListener("abort", () => this.#wake(), { once: true });
    while (replica.sequence < until) {
      await pacer.pause();
      const bytes = this.#waiting.get(replica.sequence + 1);
      try {
        if (bytes !== undefined) await this.#apply(bytes, signal);
        else if (replica.sequence < this.lastSequence) await this.#fetchMissing(signal);
        else await new Promise<void>((resolve) => (this.#wake = resolve));
        this.stuckSinceMs = undefined;
      } catch (cause) {
        if (cause instanceof LanternError) throw cause;
        const problem = `cannot read the cluster's log: ${(cause as Error).message}`;
        if (performance.now() - (this.stuckSinceMs ??= performance.now()) >= patienceMs)
          throw new LanternError("UNAVAILABLE", problem, { cause });
        log.debug({ reason: problem }, "the follower will try again");
        await sleep(RETRY_MS, { signal });
      }
      onProgress();
    }
  }

  /** Asks the log how far it has come, and checks that it is still the one we follow. */
  async probe(): Promise<LogState> {
    const { sharedLog, replica, streamId } = this.#parts;
    const applied = replica.sequence;
    const state = await sharedLog.state().catch((error: unknown) => {
      this.#signs++;
      this.#suspicions.clear();
      throw error;
    });
    if (state.id === "") throw new Error("the stream does not exist");
    if (state.id !== streamId) throw this.#lost("was deleted and made again");
    if (this.#hasLasted("short", state.lastSequence < applied)) {
      throw this.#lost(
        `ends at message ${state.lastSequence}, but this node has reached ${applied}`,
      );
    }
    if (state.lastSequence < applied) this.#signs++;
    else if (state.leader !== this.leader || !this.#isVerified) await this.#verifyHistory();
    this.leader = state.leader;
    this.#firstSequence = state.firstSequence;
    this.lastSequence = Math.max(this.lastSequence, state.lastSequence);
    this.#wake();
    return state;
  }

  get #doubts(): number {
    return this.#signs + this.#parts.sharedLog.disconnections;
  }

  get #isVerified(): boolean {
    return this.#clearedDoubts === this.#doubts;
  }

  /** A log that lost its end may since have grown past it with other messages. */
  async #verifyHistory(): Promise<void> {
    const [applied, doubts] = [this.#applied, this.#doubts];
    const bytes = applied && (await this.#parts.sharedLog.read(applied.sequence));
    if (bytes && checksumOf(bytes) !== applied.checksum) {
      throw this.#lost(`has another message ${applied.sequence} than the one this node applied`);
    }
    this.#clearedDoubts = Math.max(this.#clearedDoubts, doubts);
  }

  #receive(sequence: number, bytes: Uint8Array): void {
    const { replica } = this.#parts;
    // A number that comes round again is what a log does after losing its end.
    if (!(sequence > replica.sequence)) return void this.#signs++;
    this.lastSequence = Math.max(this.lastSequence, sequence);
    const hasRoom = this.#waitingBytes < MAX_WAITING_BYTES || sequence === replica.sequence + 1;
    if (hasRoom && !this.#waiting.has(sequence)) {
      this.#waiting.set(sequence, bytes);
      this.#waitingBytes += bytes.length;
    }
    this.#wake();
  }

  async #apply(bytes: Uint8Array, signal: AbortSignal): Promise<void> {
    const { replica, streamId } = this.#parts;
    const sequence = replica.sequence + 1;
    if (!this.#isVerified) await this.#verifyHistory();
    const message = this.#stopUnless(sequence, () => decodeLogMessage(bytes));
    if (message.streamId !== streamId) {
      await this.probe();
      replica.passOver();
    } else if (message.kind === "restore") {
      await replica.restore(message, signal).catch(async (error: unknown) => {
        // Its backup is deleted once snapshots have overtaken it.
        if (error instanceof LanternError || !(await this.loadSnapshot(signal))) throw error;
      });
    } else {
      this.#stopUnless(sequence, () => replica.apply(message));
    }
    this.#applied = { sequence, checksum: checksumOf(bytes) };
    this.#forget(sequence);
  }

  #stopUnless<T>(sequence: number, step: () => T): T {
    try {
      return step();
    } catch (cause) {
      const problem = `message ${sequence} of ${this.#parts.sharedLog.name} cannot be applied`;
      const code = cause instanceof LanternError ? cause.code : "INTERNAL";
      throw new LanternError(code, `${problem}: ${(cause as Error).message}`, { cause });
    }
  }

  async #fetchMissing(signal: AbortSignal): Promise<void> {
    const { sharedLog, replica } = this.#parts;
    const next = replica.sequence + 1;
    if (next >= this.#firstSequence) {
      const count = Math.min(FETCHED_AT_ONCE, this.lastSequence - replica.sequence);
      const wanted = Array.from({ length: count }, (_, index) => next + index).filter(
        (at) => !this.#waiting.has(at),
      );
      const found = await Promise.all(wanted.map((sequence) => sharedLog.read(sequence)));
      found.forEach((bytes, index) => bytes && this.#receive(wanted[index], bytes));
    }
    const isMissing = !this.#waiting.has(next) && !(await this.loadSnapshot(signal));
    if (this.#hasLasted("hole", isMissing))
      throw this.#lost(`lacks message ${next}, and no snapshot covers it`);
    if (isMissing) await sleep(RETRY_MS, { signal });
  }

  /** Loads the newest snapshot if it is ahead of the replica, and says whether it did. */
  async loadSnapshot(signal: AbortSignal): Promise<boolean> {
    const { shelf, replica, streamId, log } = this.#parts;
    const snapshot = await shelf.newest();
    if (snapshot && snapshot.streamId !== streamId)
      throw this.#lost("is not the one that its snapshots were taken from");
    if (snapshot === undefined || snapshot.sequence <= replica.sequence) return false;
    await replica.load(snapshot, signal);
    for (const sequence of this.#waiting.keys())
      if (sequence <= snapshot.sequence) this.#forget(sequence);
    log.info({ sequence: snapshot.sequence, sizeBytes: snapshot.sizeBytes }, "loaded a snapshot");
    return true;
  }

  #forget(sequence: number): void {
    this.#waitingBytes -= this.#waiting.get(sequence)?.length ?? 0;
    this.#waiting.delete(sequence);
  }

  #hasLasted(suspicion: "short" | "hole", holds: boolean): boolean {
    if (!holds) this.#suspicions.delete(suspicion);
    else if (!this.#suspicions.has(suspicion)) this.#suspicions.set(suspicion, performance.now());
    return performance.now() - (this.#suspicions.get(suspicion) ?? Infinity) >= LOSS_MS;
  }

  #lost(what: string): LanternError {
    return lostLog(this.#parts.sharedLog.name, what);
  }
}

export function lostLog(stream: string, what: string): LanternError {
  const remedy = "restore a backup into a cluster with a new --cluster-name";
  return new LanternError("DATA_LOSS", `the stream ${stream} ${what}: ${remedy}`);
}
