import { optionalChoice } from "../api/arguments.js";
import { LanternError } from "../lantern-error.js";
import { BoundedQueue } from "./bounded-queue.js";
import { checkCount } from "./limits.js";
import { onAbort } from "./on-abort.js";

/**
 * What happens when a message finds a subscriber's buffer full.
 * - `"fail"`: the subscriber reads what it holds, then gets RESOURCE_EXHAUSTED. It never sees a gap.
 * - `"drop-oldest"`, `"drop-newest"`: it stays subscribed, and `dropped` counts what it missed.
 */
export type OverflowPolicy = "fail" | "drop-oldest" | "drop-newest";

export interface BufferOptions<T> {
  /** The most messages that wait for one subscriber, or their most weight. By default 1,024. */
  capacity?: number;
  /** By default `"fail"`. */
  overflow?: OverflowPolicy;
  /** How much of the capacity a message takes, such as its bytes. By default 1. */
  weigh?: (message: T) => number;
}

export interface SubscribeOptions<T> extends BufferOptions<T> {
  /** Runs before buffering, so unwanted messages take no room. A throw fails this subscriber only. */
  filter?: (message: T) => boolean;
  /** Closes the subscription: a loop over it ends without an error. */
  signal?: AbortSignal;
}

/** The messages published since subscribing, in order. Leaving a loop over it closes it. */
export interface Subscription<T> extends AsyncIterableIterator<T>, Disposable {
  /** The messages waiting to be read. */
  readonly size: number;
  /** The messages lost to overflow. */
  readonly dropped: number;
  /** True once no more messages will be added. */
  readonly closed: boolean;
  /** Takes the messages that can be had without waiting, to handle them as a batch. */
  drain(): IterableIterator<T>;
  /** Unsubscribes at once, even during a read, and discards what was not read. */
  close(): void;
  /** The same as `close`. */
  return(): Promise<IteratorResult<T, undefined>>;
}

const POLICIES: readonly OverflowPolicy[] = ["fail", "drop-oldest", "drop-newest"];

/** Fills the gaps of `options` from `defaults`, and checks the result. */
export function bufferOptions<T>(
  options: BufferOptions<T>,
  defaults: BufferOptions<T> = {},
): BufferOptions<T> & { capacity: number; overflow: OverflowPolicy } {
  const overflow =
    optionalChoice("overflow", options.overflow ?? defaults.overflow, POLICIES) ?? "fail";
  const capacity = checkCount("capacity", options.capacity ?? defaults.capacity ?? 1024, 1);
  return { capacity, overflow, weigh: options.weigh ?? defaults.weigh };
}

/** Not an async generator: one of those cannot be left while it waits on an idle channel. */
export class Subscriber<T> implements Subscription<T> {
  readonly #buffer: BoundedQueue<T>;
  readonly #reader: AsyncIterator<T>;
  readonly #overflow: OverflowPolicy;
  readonly #filter: ((message: T) => boolean) | undefined;
  readonly #onLeave: () => void;
  readonly #signal: AbortSignal | undefined;
  readonly #stopWatching: (() => void) | undefined;
  #dropped = 0;
  #left = false;

  constructor(options: SubscribeOptions<T>, defaults: BufferOptions<T>, onLeave: () => void) {
    const { capacity, overflow, weigh } = bufferOptions(options, defaults);
    this.#buffer = new BoundedQueue(capacity, { weigh });
    this.#reader = this.#buffer.values();
    this.#overflow = overflow;
    this.#filter = options.filter;
    this.#onLeave = onLeave;
    this.#signal = options.signal;
    if (this.#signal?.aborted) this.#buffer.close();
    else if (this.#signal) this.#stopWatching = onAbort(this.#signal, () => this.close());
  }

  get size(): number {
    return this.#buffer.size;
  }

  get dropped(): number {
    return this.#dropped;
  }

  get closed(): boolean {
    return this.#buffer.closed;
  }

  /** Never waits and never throws. Returns whether the message was taken. */
  deliver(message: T): boolean {
    try {
      if (this.#filter && !this.#filter(message)) return false;
      return this.#buffer.tryPush(message) || this.#overflowWith(message);
    } catch (error) {
      this.end(error);
      return false;
    }
  }

  /** Waits for room in place of overflowing. Rejects only if `signal` aborts. */
  async deliverWhenReady(message: T, signal: AbortSignal | undefined): Promise<boolean> {
    try {
      if (this.#filter && !this.#filter(message)) return false;
      await this.#buffer.push(message, { signal });
      return true;
    } catch (error) {
      signal?.throwIfAborted();
      this.end(error);
      return false;
    }
  }

  /** Adds no more messages. Those held can still be read; `failure` is thrown after them. */
  end(failure?: unknown): void {
    if (this.closed) return;
    this.#buffer.close(failure);
    this.#stopWatching?.();
    this.#onLeave();
  }

  next(): Promise<IteratorResult<T, undefined>> {
    // The signal is no longer watched after `end`, while messages may remain.
    return this.#left || this.#signal?.aborted ? this.return() : this.#reader.next();
  }

  return(): Promise<IteratorResult<T, undefined>> {
    this.close();
    return Promise.resolve({ done: true, value: undefined });
  }

  drain(): IterableIterator<T> {
    return this.#buffer.drain();
  }

  close(): void {
    this.#left = true;
    this.end();
    while (this.#buffer.size > 0) this.#buffer.tryPop();
  }

  [Symbol.asyncIterator](): this {
    return this;
  }

  [Symbol.dispose](): void {
    this.close();
  }

  #overflowWith(message: T): boolean {
    if (this.closed) return false;
    if (this.#overflow === "drop-oldest") {
      do {
        this.#buffer.tryPop();
        this.#dropped++;
      } while (!this.#buffer.tryPush(message) && !this.closed);
      return true;
    }
    this.#dropped++;
    if (this.#overflow === "fail") {
      const text = `the subscriber fell behind: its buffer of ${this.#buffer.capacity} was full`;
      this.end(new LanternError("RESOURCE_EXHAUSTED", text));
    }
    return false;
  }
}
