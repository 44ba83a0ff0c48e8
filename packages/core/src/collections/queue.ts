import { checkRoom } from "./limits.js";

const LEAST_SLOTS = 8;

/** First in, first out, in constant time: `Array.prototype.shift` copies a long array. */
export class Queue<T> implements Iterable<T> {
  /** A ring whose length is a power of two. It shrinks, so a burst does not hold memory for ever. */
  #slots = new Array<T | undefined>(LEAST_SLOTS);
  #front = 0;
  #size = 0;

  constructor(items: Iterable<T> = []) {
    for (const item of items) this.push(item);
  }

  get size(): number {
    return this.#size;
  }

  /** Adds an item at the back. */
  push(item: T): void {
    if (this.#size === this.#slots.length) {
      checkRoom("the queue", this.#size);
      this.#resize(this.#size * 2);
    }
    this.#slots[(this.#front + this.#size++) & (this.#slots.length - 1)] = item;
  }

  /** Takes the oldest item, or returns `undefined` if there is none. */
  pop(): T | undefined {
    if (this.#size === 0) return undefined;
    const slots = this.#slots;
    const item = slots[this.#front];
    slots[this.#front] = undefined;
    this.#front = (this.#front + 1) & (slots.length - 1);
    if (--this.#size * 8 < slots.length && slots.length > 1024) this.#resize(slots.length / 4);
    return item;
  }

  /** The item that `pop` would take. */
  peek(): T | undefined {
    return this.#slots[this.#front];
  }

  clear(): void {
    this.#slots = new Array<T | undefined>(LEAST_SLOTS);
    this.#front = this.#size = 0;
  }

  /** Pops until the queue is empty, including the items pushed along the way. */
  *drain(): IterableIterator<T> {
    while (this.#size > 0) yield this.pop() as T;
  }

  /** Oldest first, removing nothing. Use `drain` to change the queue while looping. */
  *[Symbol.iterator](): IterableIterator<T> {
    for (let offset = 0; offset < this.#size; offset++) yield this.#at(offset);
  }

  #at(offset: number): T {
    return this.#slots[(this.#front + offset) & (this.#slots.length - 1)] as T;
  }

  #resize(length: number): void {
    const slots = new Array<T | undefined>(length);
    for (let offset = 0; offset < this.#size; offset++) slots[offset] = this.#at(offset);
    this.#slots = slots;
    this.#front = 0;
  }
}
