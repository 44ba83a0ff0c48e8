// Invariants: readers wait only while there is nothing to read; writers wait only while the first
// of them does not fit; both are served in the order they came. An item is handed over exactly
// once, so a call that is aborted has neither added nor taken one.
import { mustBe } from "../api/arguments.js";
import { LanternError } from "../lantern-error.js";
import { checkCount, MAX_ITEMS } from "./limits.js";
import type { AbortOptions } from "./on-abort.js";
import { Queue } from "./queue.js";
import { WaitList } from "./wait-list.js";

export interface BoundedQueueOptions<T> {
  /**
   * How much of the capacity an item takes, such as its bytes. By default 1. An item heavier than
   * the whole capacity is let in when the queue is empty.
   */
  weigh?: (item: T) => number;
}

const DONE: IteratorReturnResult<undefined> = Object.freeze({ done: true, value: undefined });

/** First in, first out, with back-pressure: `push` waits for room and `pop` waits for an item. */
export class BoundedQueue<T> implements AsyncIterable<T> {
  /** With 0, each `push` waits for a `pop`. */
  readonly capacity: number;
  readonly #weigh: ((item: T) => number) | undefined;
  readonly #items = new Queue<T>();
  /** Kept only with `weigh`, which might answer differently for an item that changed. */
  readonly #weights: Queue<number> | undefined;
  readonly #readers = new WaitList<IteratorResult<T, undefined>>();
  readonly #writers = new WaitList<void, { item: T; weight: number }>(() => this.#admitWriters());
  #load = 0;
  #closed = false;
  #failure: unknown;

  constructor(capacity: number, { weigh }: BoundedQueueOptions<T> = {}) {
    this.capacity = checkCount("capacity", capacity, 0);
    this.#weigh = weigh;
    this.#weights = weigh && new Queue();
  }

  /** The items held, not counting pushes that still wait. */
  get size(): number {
    return this.#items.size;
  }

  get closed(): boolean {
    return this.#closed;
  }

  /** Adds an item once there is room. Rejects with FAILED_PRECONDITION if the queue closes first. */
  async push(item: T, { signal }: AbortOptions = {}): Promise<void> {
    signal?.throwIfAborted();
    if (this.#closed) throw closedError();
    const weight = this.#weightOf(item);
    if (!this.#offer(item, weight)) await this.#writers.wait({ item, weight }, signal);
  }

  /** Adds an item now, or returns false if the queue is full or closed. */
  tryPush(item: T): boolean {
    return !this.#closed && this.#offer(item, this.#weightOf(item));
  }

  /** Takes the oldest item once there is one. Gives `undefined` when closed and empty. */
  async pop({ signal }: AbortOptions = {}): Promise<T | undefined> {
    return (await this.#next(signal)).value;
  }

  /** Takes the oldest item now, or returns `undefined` if there is none. */
  tryPop(): T | undefined {
    if (this.#items.size === 0) {
      const writer = this.#writers.pop();
      writer?.resolve();
      return writer?.offer.item;
    }
    const item = this.#items.pop();
    const weight = this.#weights?.pop() ?? 1;
    // Starting again from 0 keeps fractional weights from drifting.
    this.#load = this.#items.size === 0 ? 0 : this.#load - weight;
    this.#admitWriters();
    return item;
  }

  /** Takes the items that can be had without waiting. */
  *drain(): IterableIterator<T> {
    while (this.#canRead()) yield this.tryPop() as T;
  }

  /**
   * Refuses further pushes, and those that wait. Readers still get the items held; then they end,
   * or throw `failure` if one is given. Closing again does nothing.
   */
  close(failure?: unknown): void {
    if (this.#closed) return;
    this.#closed = true;
    this.#failure = failure;
    if (this.#writers.size > 0) this.#writers.rejectAll(closedError());
    if (failure === undefined) this.#readers.resolveAll(DONE);
    else this.#readers.rejectAll(failure);
  }

  /** Takes items until the queue is closed and empty. Leaving the loop leaves the queue open. */
  values({ signal }: AbortOptions = {}): AsyncIterableIterator<T> {
    const iterator: AsyncIterableIterator<T> = {
      next: () => this.#next(signal),
      [Symbol.asyncIterator]: () => iterator,
    };
    return iterator;
  }

  [Symbol.asyncIterator](): AsyncIterableIterator<T> {
    return this.values();
  }

  async #next(signal: AbortSignal | undefined): Promise<IteratorResult<T, undefined>> {
    signal?.throwIfAborted();
    if (this.#canRead()) return { done: false, value: this.tryPop() as T };
    if (!this.#closed) return await this.#readers.wait(undefined, signal);
    // eslint-disable-next-line @typescript-eslint/only-throw-error -- the closer's own reason
    if (this.#failure !== undefined) throw this.#failure;
    return DONE;
  }

  #canRead(): boolean {
    return this.#items.size > 0 || this.#writers.size > 0;
  }

  #offer(item: T, weight: number): boolean {
    const reader = this.#readers.pop();
    if (reader) reader.resolve({ done: false, value: item });
    else if (this.#writers.size === 0 && this.#fits(weight)) this.#store(item, weight);
    else return false;
    return true;
  }

  #fits(weight: number): boolean {
    if (this.#items.size === 0) return this.capacity > 0;
    return this.#load + weight <= this.capacity && this.#items.size < MAX_ITEMS;
  }

  #store(item: T, weight: number): void {
    this.#items.push(item);
    this.#weights?.push(weight);
    this.#load += weight;
  }

  #admitWriters(): void {
    for (let writer; (writer = this.#writers.peek()) && this.#fits(writer.offer.weight);) {
      this.#writers.pop();
      this.#store(writer.offer.item, writer.offer.weight);
      writer.resolve();
    }
  }

  #weightOf(item: T): number {
    if (!this.#weigh) return 1;
    const weight = this.#weigh(item);
    if (Number.isFinite(weight) && weight >= 0) return weight;
    throw mustBe("the result of weigh", "a finite number of at least 0", weight);
  }
}

function closedError(): LanternError {
  return new LanternError("FAILED_PRECONDITION", "the queue is closed");
}
