// The batches that have not been answered, and the rule for which may travel.
//
// Invariants, which make calls take effect in the order they were made, on any transport:
// - Batches leave in the order of their places.
// - Those in flight are any number without writes, or one with writes, or a pair with writes.
// - The second of a pair names the first, and the server declines it unless all of that has run.
//   If it is declined or fails, it goes back to its place. One that has failed never pairs again.
import { type pb, Writer } from "@lantern/core/internal/wire";
import { Batch } from "./batch.js";

/** Keeps one batch to a few milliseconds of the server's time. */
const MAX_BATCH_CALLS = 4096;
/** Well below the server's limit on a request. A call that is larger travels by itself. */
export const MAX_BATCH_BYTES = 2 ** 20;
/** Calls go in pieces of this effort, so that one is decoded while the server works on the next. */
const CHUNK_EFFORT = 256;
const MAX_BATCHES_IN_FLIGHT = 16;
const MAX_SPARE_WRITERS = 4;
/** A declined batch is sent twice. After one, so many go by themselves, which bounds that waste. */
const UNPAIRED_AFTER_DECLINE = 32;

export class BatchQueue {
  /** Whether the server answers a write at once. If not, a piece would cost a flush, and none is cut. */
  #areWritesQuick = false;
  /** How many more answers must allow a follower before one is sent. */
  #answersUntilPairing = 1;
  readonly #waiting: Batch[] = [];
  readonly #inFlight = new Set<Batch>();
  readonly #spareWriters: Writer[] = [];
  #nextPlace = 0;
  /** The last waiting batch, if more calls may join it. */
  #open: Batch | undefined;

  /** The batch that the next call belongs in. */
  tail(): Batch {
    const open = this.#open;
    return open === undefined || this.#isFull(open) ? this.openAnother() : open;
  }

  openAnother(): Batch {
    const batch = new Batch(this.#spareWriters.pop() ?? new Writer());
    this.append(batch);
    return (this.#open = batch);
  }

  /** Queues a batch that no other call may join. */
  append(batch: Batch): void {
    this.#open = undefined;
    batch.place = this.#nextPlace++;
    this.#waiting.push(batch);
  }

  /** Takes in what the answer to a batch with writes says about the server. */
  learn({ appliedAtOnce, canBeFollowed }: pb.BatchResponse): void {
    this.#areWritesQuick = appliedAtOnce;
    if (canBeFollowed) this.#answersUntilPairing--;
    else this.#answersUntilPairing = Math.max(1, this.#answersUntilPairing);
  }

  /** Takes the next batch that may leave now, and counts it as in flight. */
  takeNext(): Batch | undefined {
    while (this.#waiting.length > 0) {
      const batch = this.#waiting[0];
      if (batch.unsettledCount > 0 && !this.#mayLeave(batch)) break;
      this.#waiting.shift();
      if (batch === this.#open) this.#open = undefined;
      if (batch.unsettledCount === 0) continue;
      const [ahead] = this.#inFlight;
      batch.afterKey = ahead?.hasWrites ? ahead.idempotencyKey : "";
      if (ahead?.hasWrites) ahead.isFollowed = true;
      this.#inFlight.add(batch);
      return batch;
    }
    return undefined;
  }

  holdsUpOthers(batch: Batch): boolean {
    return (
      this.#waiting.length > 0 &&
      this.#inFlight.has(batch) &&
      (batch.hasWrites || this.#inFlight.size === 1)
    );
  }

  /** Forgets a batch, whether it was waiting or in flight. */
  remove(batch: Batch): void {
    if (this.#inFlight.delete(batch) || !this.#waiting.includes(batch)) return;
    this.#waiting.splice(this.#waiting.indexOf(batch), 1);
    if (batch === this.#open) this.#open = undefined;
  }

  /** For the second of a pair, if it was declined or has failed. */
  takeBack(batch: Batch): void {
    this.#answersUntilPairing = UNPAIRED_AFTER_DECLINE;
    this.#replace(batch, [batch]);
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

  /** Replaces a batch in flight with two halves of its unsettled calls. */
  split(batch: Batch): void {
    const calls = batch.calls.filter((call) => !call.settled);
    const halves = [new Batch(), new Batch()];
    calls.forEach((call, index) => halves[2 * index < calls.length ? 0 : 1].adopt(call));
    for (const half of halves) half.place = batch.place;
    this.#replace(batch, halves);
  }

  waiting(): Batch[] {
    return [...this.#waiting];
  }

  all(): Batch[] {
    return [...this.#inFlight, ...this.#waiting];
  }

  #replace(batch: Batch, successors: Batch[]): void {
    this.remove(batch);
    const waiting = this.#waiting;
    const later = waiting.findIndex(({ place }) => place >= batch.place);
    waiting.splice(later < 0 ? waiting.length : later, 0, ...successors);
  }

  #mayLeave(batch: Batch): boolean {
    const { size } = this.#inFlight;
    if (size === 0) return true;
    const [ahead] = this.#inFlight;
    if (batch.hasWrites) return size === 1 && this.#mayFollow(ahead, batch);
    return !ahead.hasWrites && size < MAX_BATCHES_IN_FLIGHT;
  }

  #mayFollow(ahead: Batch, batch: Batch): boolean {
    if (this.#answersUntilPairing > 0 || ahead.isFollowed || ahead.place >= batch.place)
      return false;
    return ahead.hasWrites && [ahead, batch].every((each) => each.canPair && each.failures === 0);
  }

  #isFull({ hasWrites, effort, calls, writer }: Batch): boolean {
    if (effort >= CHUNK_EFFORT && (!hasWrites || this.#areWritesQuick)) return true;
    return calls.length >= MAX_BATCH_CALLS || writer.length >= MAX_BATCH_BYTES;
  }
}
