import { checkRoom } from "./limits.js";
import { LinkedList } from "./linked-list.js";
import { onAbort } from "./on-abort.js";

export interface Waiter<Result, Offer> {
  /** What the waiter brought, such as the item that it wants to push. */
  readonly offer: Offer;
  readonly resolve: (result: Result) => void;
  readonly reject: (reason: unknown) => void;
  stopWatching: (() => void) | undefined;
}

/** Callers that wait their turn. One whose signal aborts leaves the line and no listener. */
export class WaitList<Result, Offer = undefined> {
  readonly #waiters = new LinkedList<Waiter<Result, Offer>>();
  readonly #onLeave: (() => void) | undefined;

  constructor(onLeave?: () => void) {
    this.#onLeave = onLeave;
  }

  get size(): number {
    return this.#waiters.size;
  }

  wait(offer: Offer, signal?: AbortSignal): Promise<Result> {
    return new Promise((resolve, reject) => {
      signal?.throwIfAborted();
      checkRoom("the line of waiting calls", this.size);
      const link = this.#waiters.push({ offer, resolve, reject, stopWatching: undefined });
      if (!signal) return;
      link.item.stopWatching = onAbort(signal, () => {
        this.#waiters.remove(link);
        link.item.reject(signal.reason);
        // Later, so that others who wait on the same signal leave before anyone is served.
        if (this.#onLeave) queueMicrotask(this.#onLeave);
      });
    });
  }

  peek(): Waiter<Result, Offer> | undefined {
    return this.#waiters.first?.item;
  }

  /** Takes the first waiter out of the line, for the caller to settle. */
  pop(): Waiter<Result, Offer> | undefined {
    const link = this.#waiters.first;
    if (!link) return undefined;
    this.#waiters.remove(link);
    link.item.stopWatching?.();
    return link.item;
  }

  resolveAll(result: Result): void {
    while (this.size > 0) this.pop()?.resolve(result);
  }

  rejectAll(reason: unknown): void {
    while (this.size > 0) this.pop()?.reject(reason);
  }
}
