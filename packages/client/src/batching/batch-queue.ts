// The batches that have not been answered, and the rule for which may travel.
//
// Invariant: either one batch with writes is in flight, or any number without. Batches leave in
// the order they were opened. Together these make calls take effect in the order they were made,
// on any transport, with no help from the server.
import { Writer } from "@lantern/core/internal/wire";
import { Batch } from "./batch.js";

/** Keeps one batch to a few milliseconds of the server's time. */
const MAX_BATCH_CALLS = 4096;
/** Well below the server's limit on a request. A call that is larger travels by itself. */
export const MAX_BATCH_BYTES = 2 ** 20;
/** Calls go in pieces of this effort, so that one is decoded while the server works on the next. */
const CHUNK_EFFORT = 256;
const MAX_BATCHES_IN_FLIGHT = 16;
const MAX_SPARE_WRITERS = 4;

export class BatchQueue {
  /** Whether the server answers a write at once. If not, a piece would cost a flush, and none is cut. */
  areWritesQuick: boolean = false;
  readonly #waiting: Batch[] = [];
  readonly #inFlight = new Set<Batch>();
  readonly #spareWriters: Writer[] = [];
  #writeInFlight = false;
  /** The last waiting batch, if more calls may join it. */
  #open: Batch | undefined;

  /** The batch that the next call belongs in. */
  tail(): Batch {
    const open = this.#open;
    return open === undefined || this.#isFull(open) ? this.openAnother() : open;
  }

  openAnother(): Batch {
    this.#open = new Batch(this.#spareWriters.pop() ?? new Writer());
    this.#waiting.push(this.#open);
    return this.#open;
  }

  /** Queues a batch that no other call may join. */
  append(batch: Batch): void {
    this.#open = undefined;
    this.#waiting.push(batch);
  }

  /** Takes the next batch that may leave now, and counts it as in flight. */
  takeNext(): Batch | undefined {
    while (this.#waiting.length > 0) {
      const batch = this.#waiting[0];
      if (batch.unsettledCount > 0 && !this.#mayLeave(batch)) break;
      this.#waiting.shift();
      if (batch === this.#open) this.#open = undefined;
      if (batch.unsettledCount === 0) continue;
      this.#inFlight.add(batch);
      this.#writeInFlight = batch.hasWrites;
      return batch;
    }
    return undefined;
  }

  holdsUpOthers(batch: Batch): boolean {
    return this.#waiting.length > 0 && this.#inFlight.size === 1 && this.#inFlight.has(batch);
  }

  /** Forgets a batch, whether it was waiting or in flight. */
  remove(batch: Batch): void {
    if (this.#inFlight.delete(batch)) {
      this.#writeInFlight = false;
    } else if (this.#waiting.includes(batch)) {
      this.#waiting.splice(this.#waiting.indexOf(batch), 1);
      if (batch === this.#open) this.#open = undefined;
    }
  }

  /** For a batch that has been answered, so that nothing will read its buffer again. */
  recycle(batch: Batch): void {
    // Node's stream outlives the call, and through these would carry every answer into the old heap.
    batch.calls = [];
    const { writer } = batch;
    if (this.#spareWriters.length >= MAX_SPARE_WRITERS) return;
    writer.reset();
    this.#spareWriters.push(writer);
  }

  /** Replaces a batch in flight with two halves of its unsettled calls, which are the next to leave. */
  split(batch: Batch): void {
    const calls = batch.calls.filter((call) => !call.settled);
    const halves = [new Batch(), new Batch()];
    calls.forEach((call, index) => halves[2 * index < calls.length ? 0 : 1].adopt(call));
    this.remove(batch);
    this.#waiting.unshift(...halves);
  }

  waiting(): Batch[] {
    return [...this.#waiting];
  }

  all(): Batch[] {
    return [...this.#inFlight, ...this.#waiting];
  }

  #mayLeave(batch: Batch): boolean {
    if (this.#inFlight.size === 0) return true;
    return !batch.hasWrites && !this.#writeInFlight && this.#inFlight.size < MAX_BATCHES_IN_FLIGHT;
  }

  #isFull({ hasWrites, effort, calls, writer }: Batch): boolean {
    if (effort >= CHUNK_EFFORT && (!hasWrites || this.areWritesQuick)) return true;
    return calls.length >= MAX_BATCH_CALLS || writer.length >= MAX_BATCH_BYTES;
  }
}
