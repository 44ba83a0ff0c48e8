import { Broadcast } from "../collections/broadcast.js";
import { checkCount, checkRoom, MAX_ITEMS } from "../collections/limits.js";
import { bufferOptions } from "../collections/subscription.js";
import type { BufferOptions, SubscribeOptions, Subscription } from "../collections/subscription.js";
import { LanternError } from "../lantern-error.js";

/** Named channels. Implement it to carry a group's messages over a broker. */
export interface PubSub<T = unknown> {
  /** May return a promise, which a routine's `publish` waits for. */
  publish(channel: string, message: T): unknown;
  subscribe(channel: string, options?: SubscribeOptions<T>): Subscription<T>;
}

export interface MemoryPubSubOptions<T> extends BufferOptions<T> {
  /** Over all channels. One more gets RESOURCE_EXHAUSTED. By default 100,000. */
  maxSubscribers?: number;
}

/** Pub/sub within one process. A channel exists only while it has subscribers. */
export class MemoryPubSub<T = unknown> implements PubSub<T>, Disposable {
  readonly #channels = new Map<string, Broadcast<T>>();
  readonly #defaults: BufferOptions<T>;
  readonly #maxSubscribers: number;
  #subscriberCount = 0;
  #closed = false;

  /** The buffer options are the defaults of `subscribe`. */
  constructor(options: MemoryPubSubOptions<T> = {}) {
    const { maxSubscribers = 100_000 } = options;
    this.#defaults = bufferOptions(options);
    this.#maxSubscribers = Math.min(checkCount("maxSubscribers", maxSubscribers, 1), MAX_ITEMS);
  }

  get closed(): boolean {
    return this.#closed;
  }

  /** The channels that have subscribers. */
  channels(): string[] {
    return [...this.#channels.keys()];
  }

  /** The subscribers of one channel, or of all. Ask before building a costly message. */
  subscriberCount(channel?: string): number {
    if (channel === undefined) return this.#subscriberCount;
    return this.#channels.get(channel)?.subscriberCount ?? 0;
  }

  /** Never waits: a full buffer follows its overflow policy. Returns how many took the message. */
  publish(channel: string, message: T): number {
    return this.#channels.get(channel)?.publish(message) ?? 0;
  }

  /** Starts to collect the channel's messages now, before the first read. */
  subscribe(channel: string, options?: SubscribeOptions<T>): Subscription<T> {
    if (this.#closed) throw new LanternError("FAILED_PRECONDITION", "the pub/sub is closed");
    checkRoom("the number of subscribers", this.#subscriberCount, this.#maxSubscribers);
    const broadcast = this.#channels.get(channel) ?? this.#open(channel);
    const subscription = broadcast.subscribe(options);
    if (!subscription.closed) {
      this.#channels.set(channel, broadcast);
      this.#subscriberCount++;
    }
    return subscription;
  }

  /**
   * Subscribers read what they hold; then they end, or throw `failure` if one is given. Later
   * messages reach no one.
   */
  close(failure?: unknown): void {
    this.#closed = true;
    for (const broadcast of this.#channels.values()) broadcast.close(failure);
  }

  [Symbol.dispose](): void {
    this.close();
  }

  #open(channel: string): Broadcast<T> {
    const broadcast: Broadcast<T> = new Broadcast({
      ...this.#defaults,
      onUnsubscribe: () => {
        this.#subscriberCount--;
        if (broadcast.subscriberCount === 0) this.#channels.delete(channel);
      },
    });
    return broadcast;
  }
}
