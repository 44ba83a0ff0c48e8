// What recent entries with an idempotency key did, so that a repeat is answered and not applied.
//
// Receipts are part of the replicated state, and only entries change them. Their bounds are
// constants for that reason: stores with different bounds would treat one entry differently.
import { Queue } from "../collections/queue.js";
import type { Idempotency, Outcome } from "./commands.js";

export const RECEIPT_LIFETIME_MS = 60 * 60 * 1000;
export const MAX_RECEIPTS = 100_000;
export const MAX_RECEIPT_OUTCOMES = 2_000_000;

export interface Receipt {
  readonly key: string;
  readonly fingerprint: number;
  /** The store's time when the entry was applied. */
  readonly timeMs: number;
  readonly outcomes: readonly Outcome[];
}

/**
 * What became of an entry. It changed the graph only if it was `applied`.
 * - `replayed`: it had been applied before, and its outcomes are those of that time.
 * - `mismatched`: its key belongs to a different entry.
 * - `forgotten`: it is a retry, and the receipt of its first attempt may have been dropped.
 */
export type Verdict = "applied" | "replayed" | "mismatched" | "forgotten";

export class Receipts implements Iterable<Receipt> {
  /** The time of the latest receipt that was dropped, or -1. */
  forgottenThroughMs = -1;
  readonly #byKey = new Map<string, Receipt>();
  readonly #oldestFirst = new Queue<Receipt>();
  #outcomeCount = 0;

  get count(): number {
    return this.#byKey.size;
  }

  find(key: string): Receipt | undefined {
    return this.#byKey.get(key);
  }

  judge({ key, fingerprint, firstSentAfterMs }: Idempotency, commandCount: number): Verdict {
    const receipt = this.#byKey.get(key);
    if (receipt) {
      const isSame =
        receipt.fingerprint === fingerprint && receipt.outcomes.length === commandCount;
      return isSame ? "replayed" : "mismatched";
    }
    const isUnsure = firstSentAfterMs !== undefined && firstSentAfterMs <= this.forgottenThroughMs;
    return isUnsure ? "forgotten" : "applied";
  }

  /** Its key must be new, and its time no earlier than that of the others. */
  add(receipt: Receipt): void {
    while (
      this.count >= MAX_RECEIPTS ||
      (this.count > 0 && this.#outcomeCount + receipt.outcomes.length > MAX_RECEIPT_OUTCOMES)
    ) {
      this.#dropOldest();
    }
    this.#byKey.set(receipt.key, receipt);
    this.#oldestFirst.push(receipt);
    this.#outcomeCount += receipt.outcomes.length;
  }

  expire(timeMs: number): void {
    while (this.count > 0 && this.#oldestFirst.peek()!.timeMs + RECEIPT_LIFETIME_MS <= timeMs) {
      this.#dropOldest();
    }
  }

  /** Oldest first. */
  [Symbol.iterator](): Iterator<Receipt> {
    return this.#oldestFirst[Symbol.iterator]();
  }

  #dropOldest(): void {
    const { key, timeMs, outcomes } = this.#oldestFirst.pop()!;
    this.#byKey.delete(key);
    this.#outcomeCount -= outcomes.length;
    this.forgottenThroughMs = timeMs;
  }
}
