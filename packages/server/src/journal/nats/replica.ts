// Acts on the log's messages, in order. What it does to the store depends on those messages alone,
// so every node reaches the same state.
import type { Store } from "@lantern/core/internal/engine";
import { decodeEntry } from "../../storage/entry-codec.js";
import { isUnreadable } from "../../storage/format-errors.js";
import { loadSnapshot } from "../../storage/load-snapshot.js";
import { applyOrRefuse } from "../apply-entry.js";
import { type Message, unpackParcel } from "./messages.js";
import type { Outbox } from "./outbox.js";
import type { Sender } from "./parcel.js";
import type { ShelvedSnapshot, SnapshotShelf } from "./snapshot-shelf.js";

/** What a message costs to keep and to replay, beside its bytes. */
const MESSAGE_OVERHEAD_BYTES = 256;

export interface ReplicaParts {
  store: Store;
  outbox: Outbox;
  shelf: SnapshotShelf;
  run: string;
  /** These run at their message, before any later one is applied. */
  onOwnCheckpoint: (sequence: number) => void;
  onCensus: (sequence: number) => void;
}

interface OpenParcel {
  number: number;
  parts: Uint8Array[];
}

export class Replica {
  /** The last message that has been acted on. */
  sequence = 0;
  /** Whether the store is in the middle of the next. A batch's reads run between its writes. */
  isApplying = false;
  bytesSinceCheckpoint = 0;
  readonly #parts: ReplicaParts;
  /** A node sends a parcel's parts together, so each run has at most one that can still complete. */
  readonly #openParcels = new Map<string, OpenParcel>();

  constructor(parts: ReplicaParts) {
    this.#parts = parts;
  }

  apply(message: Exclude<Message, { kind: "restore" }>): void {
    const next = this.sequence + 1;
    if (message.kind === "part") {
      this.bytesSinceCheckpoint += MESSAGE_OVERHEAD_BYTES + message.bytes.length;
      const parts = this.#complete(message);
      this.isApplying = true;
      if (parts !== undefined) this.#applyParcel(parts, this.#claim(message), next);
      this.isApplying = false;
    } else {
      const senders = this.#claim(message);
      if (message.kind === "census") this.#parts.onCensus(next);
      else this.#checkpoint(senders !== undefined, next);
      senders?.[0].resolve(next);
    }
    this.sequence = next;
  }

  /** For a message that was meant for an earlier stream. Its sender was never told that it worked. */
  passOver(): void {
    this.sequence++;
  }

  async load({ object, sequence }: ShelvedSnapshot, signal: AbortSignal): Promise<void> {
    this.#parts.store.adopt(await this.#read(object, signal));
    this.#openParcels.clear();
    this.bytesSinceCheckpoint = 0;
    this.sequence = sequence;
    this.#parts.outbox.abandonAll("this node fell behind, and loaded a snapshot");
  }

  /** If it rejects, nothing has changed. */
  async restore(message: Message & { kind: "restore" }, signal: AbortSignal): Promise<void> {
    this.#parts.store.adopt(await this.#read(message.object, signal));
    this.sequence++;
    // A snapshot spares new nodes everything before this.
    this.bytesSinceCheckpoint = Infinity;
    this.#claim(message)?.[0].resolve(this.sequence);
  }

  /** The caller adopts it, so that the state and the sequence change in one step. */
  async #read(object: string, signal: AbortSignal): Promise<Store> {
    try {
      return (await loadSnapshot(this.#parts.shelf.read(object), { signal })).state;
    } catch (error) {
      if (isUnreadable(error))
        error.message = `the object ${object} cannot be read: ${error.message}`;
      throw error;
    }
  }

  #claim({ run, number }: Message): Sender[] | undefined {
    return run === this.#parts.run ? this.#parts.outbox.claim(number) : undefined;
  }

  /** Returns all the parts once the last has come. A parcel that lacks one is never applied. */
  #complete({
    run,
    number,
    index,
    count,
    bytes,
  }: Message & { kind: "part" }): Uint8Array[] | undefined {
    if (count === 1) return [bytes];
    if (index === 0) this.#openParcels.set(run, { number, parts: [] });
    const open = this.#openParcels.get(run);
    if (open?.number !== number || open.parts.length !== index) return undefined;
    if (open.parts.push(bytes) < count) return undefined;
    this.#openParcels.delete(run);
    return open.parts;
  }

  #applyParcel(parts: Uint8Array[], senders: Sender[] | undefined, sequence: number): void {
    const { store } = this.#parts;
    if (senders === undefined) {
      for (const entry of unpackParcel(parts).map(decodeEntry)) store.apply(entry);
      return;
    }
    try {
      for (const sender of senders) {
        const refusal = sender.entry && applyOrRefuse(store, sender.entry, sender.onApplied);
        if (refusal) sender.reject(refusal);
        else sender.resolve(sequence);
      }
    } catch (error) {
      for (const sender of senders) sender.reject(error);
      throw error;
    }
  }

  #checkpoint(isOurs: boolean, sequence: number): void {
    const { run, outbox, onOwnCheckpoint } = this.#parts;
    const voided = this.#openParcels.get(run);
    this.#openParcels.clear();
    this.bytesSinceCheckpoint = 0;
    if (voided) outbox.sendAgain(voided.number);
    if (isOurs) onOwnCheckpoint(sequence);
  }
}
