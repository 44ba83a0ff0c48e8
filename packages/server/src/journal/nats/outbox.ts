// This node's writes, on their way through the log and back to it.
//
// Invariants:
// - A parcel is sent once. If its fate is unknown its callers are told so, and a retry is theirs to
//   make, under an idempotency key, which the replicated state recognises.
// - The one exception is a parcel that a checkpoint voided, which no node can ever apply.
// - Nothing is applied from here. The replica claims a parcel when it meets it in the log.
import type { Entry } from "@lantern/core/internal/engine";
import { encodeEntry } from "../../storage/entry-codec.js";
import type { OnApplied } from "../journal.js";
import { type Announcement, encodeLogMessage, encodeParcel, type Stamp } from "./messages.js";
import { Parcel, type Sender } from "./parcel.js";
import { NO_ANSWER, type Receipt, type SharedLog } from "./shared-log.js";

const STORE_TIMEOUT_MS = 3000;
/** A parcel that is stored will be applied, so it is worth a longer wait. */
const APPLY_TIMEOUT_MS = 20_000;
const RESTORE_TIMEOUT_MS = 10 * 60 * 1000;
/** A large parcel is given longer to be stored. */
const STORE_MS_PER_PART = 100;

export const SHORT_LOG = "the cluster's log ends before what this node has applied";

export interface OutboxParts {
  sharedLog: SharedLog;
  streamId: string;
  run: string;
  /** The last message that this node has acted on. */
  reached: () => number;
  /** A parcel has shown that the log is not taking messages. */
  onTrouble: (reason: string) => void;
}

export class Outbox {
  queuedBytes = 0;
  readonly counts = { flushes: 0, flushMs: 0, failedFlushes: 0 };
  readonly #parts: OutboxParts;
  readonly #held = new Set<Parcel>();
  /** In the order of their numbers. */
  readonly #inFlight = new Map<number, Parcel>();
  #gathering: Parcel | undefined;
  #suspension: { reason: string; holdMs: number } | undefined;
  #lastNumber = 0;

  constructor(parts: OutboxParts) {
    this.#parts = parts;
  }

  get waitingCount(): number {
    const parcels = [this.#gathering, ...this.#held, ...this.#inFlight.values()];
    return parcels.reduce((count, parcel) => count + (parcel?.senders.length ?? 0), 0);
  }

  /** How long the log has owed a receipt. */
  get unansweredMs(): number {
    for (const { sentAtMs } of this.#inFlight.values())
      if (sentAtMs !== undefined) return performance.now() - sentAtMs;
    return 0;
  }

  /** Joins this turn's parcel, and resolves once this node has applied that. */
  write(entry?: Entry, onApplied?: OnApplied): Promise<number> {
    return new Promise((resolve, reject) => {
      const bytes = entry && encodeEntry(entry);
      const sizeBytes = bytes?.length ?? 0;
      if (this.#gathering && this.#gathering.sizeBytes + sizeBytes > this.#partBytes) this.#flush();
      if (this.#gathering === undefined) setImmediate(() => this.#flush());
      const parcel = (this.#gathering ??= new Parcel());
      parcel.senders.push({ entry, onApplied, resolve, reject });
      if (bytes) parcel.entries.push(bytes);
      parcel.sizeBytes += sizeBytes;
      this.queuedBytes += sizeBytes;
    });
  }

  /** Sends a message of its own. Resolves to its sequence once this node has acted on it. */
  announce(announcement: Announcement): Promise<number> {
    return new Promise((resolve, reject) => {
      const parcel = new Parcel(announcement);
      parcel.senders.push({ resolve, reject });
      this.#dispatch(parcel);
    });
  }

  /** Sends an empty parcel, even while suspended, to learn whether the log takes it. */
  async trial(): Promise<Receipt> {
    const stamp = this.#nextStamp();
    const [receipt] = await this.#append(encodeParcel(stamp, [], this.#partBytes));
    if (receipt.fate === "stored") this.#failOvertaken(stamp.number);
    return receipt;
  }

  /** Until `resume`, each new parcel waits for at most `holdMs`, and then fails unsent. */
  suspend(reason: string, holdMs: number): void {
    this.#suspension = { reason, holdMs };
    if (holdMs === 0) for (const parcel of this.#held) this.#fail(parcel, reason, false);
  }

  resume(): void {
    this.#suspension = undefined;
    for (const parcel of this.#held) this.#send(parcel);
    this.#held.clear();
  }

  /** Who waits for this parcel, if anyone still does. They are now the caller's to answer. */
  claim(number: number): Sender[] | undefined {
    const parcel = this.#take(number);
    if (parcel) this.#release(parcel);
    return parcel?.senders;
  }

  sendAgain(number: number): void {
    const parcel = this.#take(number);
    if (parcel) this.#send(parcel);
  }

  abandonAll(reason: string): void {
    for (const parcel of [...this.#held, this.#gathering])
      if (parcel) this.#fail(parcel, reason, false);
    this.#gathering = undefined;
    for (const number of this.#inFlight.keys()) this.#fail(this.#take(number)!, reason, true);
  }

  get #partBytes(): number {
    return this.#parts.sharedLog.partBytes;
  }

  #flush(): void {
    const parcel = this.#gathering;
    this.#gathering = undefined;
    if (parcel) this.#dispatch(parcel);
  }

  #dispatch(parcel: Parcel): void {
    if (this.#suspension === undefined) return this.#send(parcel);
    const { reason, holdMs } = this.#suspension;
    if (holdMs === 0) return this.#fail(parcel, reason, false);
    this.#held.add(parcel);
    parcel.timer = setTimeout(() => this.#fail(parcel, reason, false), holdMs);
  }

  #send(parcel: Parcel): void {
    const stamp = this.#nextStamp();
    const { announcement, entries } = parcel;
    const messages = announcement
      ? [encodeLogMessage(stamp, announcement)]
      : encodeParcel(stamp, entries, this.#partBytes);
    const sentAtMs = (parcel.sentAtMs = performance.now());
    clearTimeout(parcel.timer);
    this.#inFlight.set(stamp.number, parcel);
    void this.#append(messages).then((receipts) => {
      // One part that is certainly missing makes the whole void.
      const receipt =
        receipts.find(({ fate }) => fate === "refused" || fate === "unsent") ??
        receipts.find(({ fate }) => fate === "unknown") ??
        receipts.at(-1)!;
      this.counts[receipt.fate === "stored" ? "flushes" : "failedFlushes"]++;
      this.counts.flushMs += performance.now() - sentAtMs;
      this.#onReceipt(stamp.number, receipt);
    });
  }

  #onReceipt(number: number, receipt: Receipt): void {
    const parcel = this.#inFlight.get(number);
    if (receipt.fate === "stored") this.#failOvertaken(number);
    if (parcel === undefined) return;
    const fail = (reason: string, mayBeStored: boolean): void =>
      this.#fail(this.#take(number)!, reason, mayBeStored);
    if (receipt.fate !== "stored") {
      fail(receipt.reason, receipt.fate === "unknown");
      if (receipt.fate !== "refused") this.#parts.onTrouble(receipt.reason);
    } else if (receipt.sequence <= this.#parts.reached()) {
      // The replica has passed that place without meeting the parcel, and so never will.
      fail(SHORT_LOG, true);
    } else {
      const isRestore = parcel.announcement?.kind === "restore";
      const patienceMs = isRestore ? RESTORE_TIMEOUT_MS : APPLY_TIMEOUT_MS;
      parcel.sentAtMs = undefined;
      parcel.timer = setTimeout(() => fail("this node is behind the log", true), patienceMs);
    }
  }

  /** Receipts come in order, so one that a later one has passed is not worth waiting for. */
  #failOvertaken(storedNumber: number): void {
    for (const [number, parcel] of this.#inFlight) {
      if (number >= storedNumber) return;
      if (parcel.sentAtMs !== undefined) this.#fail(this.#take(number)!, NO_ANSWER, true);
    }
  }

  #nextStamp(): Stamp {
    return { streamId: this.#parts.streamId, run: this.#parts.run, number: ++this.#lastNumber };
  }

  #append(messages: Uint8Array[]): Promise<Receipt[]> {
    const timeoutMs = STORE_TIMEOUT_MS + STORE_MS_PER_PART * (messages.length - 1);
    return Promise.all(messages.map((bytes) => this.#parts.sharedLog.append(bytes, timeoutMs)));
  }

  #take(number: number): Parcel | undefined {
    const parcel = this.#inFlight.get(number);
    this.#inFlight.delete(number);
    return parcel;
  }

  #fail(parcel: Parcel, reason: string, mayBeStored: boolean): void {
    this.#held.delete(parcel);
    this.#release(parcel);
    parcel.fail(reason, mayBeStored);
  }

  #release(parcel: Parcel): void {
    this.queuedBytes -= parcel.sizeBytes;
    clearTimeout(parcel.timer);
  }
}
