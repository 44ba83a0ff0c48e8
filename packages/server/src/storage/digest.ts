import { Pacer, type Store } from "@lantern/core/internal/engine";
import { Writer } from "@lantern/core/internal/wire";
import type { RecordSink } from "./section.js";
import { SECTIONS } from "./sections.js";

/**
 * A hash of the replicated state as it is at the call, worked out in slices. Stores that applied
 * the same entries agree on it, whatever they have swept and wherever they took snapshots. It
 * catches accidents, not forgeries, and may differ between versions of Lantern.
 */
export async function digestOf(store: Store, signal?: AbortSignal): Promise<string> {
  const sum = new RecordSum();
  sum.writer.double(store.graph.timeMs);
  sum.endRecord();
  const captures = SECTIONS.map((section) => section.capture(store, sum));
  const pacer = new Pacer(signal);
  try {
    for (const capture of captures) while (capture.step()) await pacer.pause();
  } finally {
    for (const capture of captures) capture.close?.();
  }
  return sum.toString();
}

/** Adds up a 64-bit hash of each record, so that their order does not matter. */
class RecordSum implements RecordSink {
  readonly writer = new Writer();
  readonly isForDigest = true;
  readonly #sums = new Uint32Array(2);

  endRecord(): void {
    const { buffer, length } = this.writer;
    let low = 1;
    let high = 2;
    for (let index = 0; index < length; index++) {
      low = Math.imul(low ^ buffer[index], 0x9e3779b1);
      low ^= low >>> 15;
      high = Math.imul(high ^ buffer[index], 0x85ebca6b);
      high ^= high >>> 13;
    }
    this.#sums[0] += Math.imul(low, 0xc2b2ae35) ^ (high >>> 7);
    this.#sums[1] += Math.imul(high, 0x27d4eb2f) ^ (low >>> 9);
    this.writer.reset();
  }

  toString(): string {
    return [...this.#sums].map((sum) => sum.toString(16).padStart(8, "0")).join("");
  }
}
