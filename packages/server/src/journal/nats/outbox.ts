// This node's writes, on their way through the log and back to it.
//
// Invariants:
// - A parcel is sent once. If its fate is unknown its callers are told so, and a retry is theirs to
//   make, under an idempotency key, which the replicated state recognises.
// - The one exception is a parcel that a checkpoint voided, which no node can ever apply.
// - Nothing is applied from here. The replica claims a parcel when it meets it in the log.
import { LanternError } from "@lantern/core/internal/api";
import type { Entry } from "@lantern/core/internal/engine";
import { encodeEntry } from "../../storage/entry-codec.js";
import type { OnApplied } from "../journal.js";
import { type Body, encodeLogMessage, packParcel } from "./messages.js";
import type { SharedLog } from "./shared-log.js";

const STORE_TIMEOUT_MS = 3000;
/** A parcel that is stored will be applied, so it is worth a longer wait. */
const APPLY_TIMEOUT_MS = 20_000;
const RESTORE_TIMEOUT_MS = 10 * 60 * 1000;
/** A large parcel is given longer to be stored. */
const STORE_MS_PER_PART = 100;

/** Someone who waits for a parcel. A barrier has no entry. */
export interface Sender {
  entry?: Entry;
  onApplied?: OnApplied;
  resolve(sequence: number): void;
  reject(error: unknown): void;
}

interface Parcel {
  bodies: Body[];
  senders: Sender[];
  sizeBytes: number;
  timer?: NodeJS.Timeout;
}

export class Outbox {
  queuedBytes = 0;
  readonly counts = { flushes: 0, flushMs: 0, failedFlushes: 0 };
  readonly #log: SharedLog;
  readonly #streamId: string;
  readonly #run: string;
  readonly #inFlight = new Map<number, Parcel>();
  #senders: Sender[] = [];
  #entries: Buffer[] = [];
  #gatheredBytes = 0;
  #lastNumber = 0;

  constructor(log: SharedLog, streamId: string, run: string) {
    this.#log = log;
    this.#streamId = streamId;
    this.#run = run;
  }

  get waitingCount(): number {
    return [...this.#inFlight.values()].reduce(
      (count, { senders }) => count + senders.length,
      this.#senders.length,
    );
  }

  /** Joins this turn's parcel. Resolves once this node has applied that. */
  write(entry?: Entry, onApplied?: OnApplied): Promise<number> {
    return new Promise((resolve, reject) => {
      const bytes = entry && encodeEntry(entry);
      if (bytes && this.#gatheredBytes + bytes.length > this.#log.partBytes) this.#flush();
      if (this.#senders.push({ entry, onApplied, resolve, reject }) === 1)
        setImmediate(() => this.#flush());
      if (bytes === undefined) return;
      this.#entries.push(bytes);
      this.#gatheredBytes += bytes.length;
      this.queuedBytes += bytes.length;
    });
  }

  /** Sends a message of its own. Resolves to its sequence once this node has acted on it. */
  announce(body: Body): Promise<number> {
    return new Promise((resolve, reject) =>
      this.#send({ bodies: [body], senders: [{ resolve, reject }], sizeBytes: 0 }),
    );
  }

  /** Who waits for this parcel, if anyone still does. They are now the caller's to answer. */
  claim(number: number): Sender[] | undefined {
    return this.#take(number)?.senders;
  }

  sendAgain(number: number): void {
    const parcel = this.#take(number);
    if (parcel === undefined) return;
    this.queuedBytes += parcel.sizeBytes;
    this.#send(parcel);
  }

  abandonAll(reason: string): void {
    for (const sender of this.#senders) sender.reject(notApplied(reason));
    this.queuedBytes -= this.#gatheredBytes;
    this.#startGathering();
    for (const number of this.#inFlight.keys()) this.#fail(number, maybeApplied(reason));
  }

  #flush(): void {
    if (this.#senders.length === 0) return;
    const bodies = packParcel(this.#entries, this.#log.partBytes);
    this.#send({ bodies, senders: this.#senders, sizeBytes: this.#gatheredBytes });
    this.#startGathering();
  }

  #startGathering(): void {
    this.#senders = [];
    this.#entries = [];
    this.#gatheredBytes = 0;
  }

  #send(parcel: Parcel): void {
    const number = ++this.#lastNumber;
    const stamp = { streamId: this.#streamId, run: this.#run, number };
    const timeoutMs = STORE_TIMEOUT_MS + STORE_MS_PER_PART * (parcel.bodies.length - 1);
    const sentAtMs = performance.now();
    this.#inFlight.set(number, parcel);
    const receipts = parcel.bodies.map((body) =>
      this.#log.append(encodeLogMessage(stamp, body), timeoutMs),
    );
    void Promise.all(receipts).then((all) => {
      this.counts[all.every((receipt) => receipt === "stored") ? "flushes" : "failedFlushes"]++;
      this.counts.flushMs += performance.now() - sentAtMs;
      if (!this.#inFlight.has(number)) return;
      const refusal = all.find((receipt) => typeof receipt === "object");
      if (refusal)
        return this.#fail(number, notApplied(`the cluster's log refused: ${refusal.refused}`));
      if (all.includes("unknown"))
        return this.#fail(number, maybeApplied("the cluster's log did not answer"));
      const patienceMs =
        parcel.bodies[0].kind === "restore" ? RESTORE_TIMEOUT_MS : APPLY_TIMEOUT_MS;
      parcel.timer = setTimeout(
        () => this.#fail(number, maybeApplied("this node is behind the log")),
        patienceMs,
      );
    });
  }

  #fail(number: number, error: LanternError): void {
    for (const sender of this.claim(number) ?? []) sender.reject(error);
  }

  #take(number: number): Parcel | undefined {
    const parcel = this.#inFlight.get(number);
    if (parcel === undefined) return undefined;
    this.#inFlight.delete(number);
    this.queuedBytes -= parcel.sizeBytes;
    clearTimeout(parcel.timer);
    return parcel;
  }
}

export function notApplied(reason: string): LanternError {
  return new LanternError("UNAVAILABLE", `${reason}; nothing was written`);
}

function maybeApplied(reason: string): LanternError {
  return new LanternError("UNAVAILABLE", `${reason}; a write may or may not have been applied`);
}
