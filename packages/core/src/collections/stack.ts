import { checkRoom } from "./limits.js";

/** Last in, first out, with the same verbs as `Queue`, so that one can stand in for the other. */
export class Stack<T> implements Iterable<T> {
  readonly #items: T[] = [];

  constructor(items: Iterable<T> = []) {
    for (const item of items) this.push(item);
  }

  get size(): number {
    return this.#items.length;
  }

  push(item: T): void {
    checkRoom("the stack", this.#items.length);
    this.#items.push(item);
  }

  /** Takes the newest item, or returns `undefined` if there is none. */
  pop(): T | undefined {
    return this.#items.pop();
  }

  /** The item that `pop` would take. */
  peek(): T | undefined {
    return this.#items.at(-1);
  }

  clear(): void {
    this.#items.length = 0;
  }

  /** Pops until the stack is empty, including the items pushed along the way. */
  *drain(): IterableIterator<T> {
    while (this.#items.length > 0) yield this.#items.pop() as T;
  }

  /** Newest first, as the stack was when the loop began, removing nothing. */
  [Symbol.iterator](): IterableIterator<T> {
    return this.#items.toReversed().values();
  }
}
