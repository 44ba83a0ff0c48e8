import { LanternError } from "../lantern-error.js";
import { checkRoom } from "./limits.js";
import type { AbortOptions } from "./on-abort.js";
import { bufferOptions, Subscriber } from "./subscription.js";
import type { BufferOptions, SubscribeOptions, Subscription } from "./subscription.js";

export interface BroadcastOptions<T> extends BufferOptions<T> {
  /** Called as each subscriber leaves, for whatever reason. */
  onUnsubscribe?: () => void;
}

/** Gives each message to every subscriber, each of which has a bounded buffer of its own. */
export class Broadcast<T> implements Disposable {
  readonly #subscribers = new Set<Subscriber<T>>();
  readonly #defaults: BufferOptions<T>;
  readonly #onUnsubscribe: (() => void) | undefined;
  #closed = false;

  /** The buffer options are the defaults of `subscribe`. */
  constructor(options: BroadcastOptions<T> = {}) {
    this.#defaults = bufferOptions(options);
    this.#onUnsubscribe = options.onUnsubscribe;
  }

  get subscriberCount(): number {
    return this.#subscribers.size;
  }

  get closed(): boolean {
    return this.#closed;
  }

  /** Starts to collect messages now, before the first read. */
  subscribe(options: SubscribeOptions<T> = {}): Subscription<T> {
    this.#checkOpen();
    checkRoom("the number of subscribers", this.#subscribers.size);
    const subscriber: Subscriber<T> = new Subscriber(options, this.#defaults, () => {
      this.#subscribers.delete(subscriber);
      this.#onUnsubscribe?.();
    });
    if (!subscriber.closed) this.#subscribers.add(subscriber);
    return subscriber;
  }

  /** Never waits: a full buffer follows its overflow policy. Returns how many took the message. */
  publish(message: T): number {
    this.#checkOpen();
    let takers = 0;
    for (const subscriber of this.#subscribers) if (subscriber.deliver(message)) takers++;
    return takers;
  }

  /**
   * Like `publish`, but waits for room in every buffer, so the slowest subscriber sets the pace.
   * If `signal` aborts, those that had room keep the message.
   */
  async send(message: T, { signal }: AbortOptions = {}): Promise<number> {
    signal?.throwIfAborted();
    this.#checkOpen();
    const taken = await Promise.all(
      Array.from(this.#subscribers, (subscriber) => subscriber.deliverWhenReady(message, signal)),
    );
    return taken.filter(Boolean).length;
  }

  /** Subscribers read what they hold; then they end, or throw `failure` if one is given. */
  close(failure?: unknown): void {
    this.#closed = true;
    for (const subscriber of this.#subscribers) subscriber.end(failure);
  }

  [Symbol.dispose](): void {
    this.close();
  }

  #checkOpen(): void {
    if (this.#closed) throw new LanternError("FAILED_PRECONDITION", "the broadcast is closed");
  }
}
