// A binary heap of entries that know their own position, so that any of them can move or leave in
// O(log n). The index from item to entries is built by the first call that looks an item up:
// a queue that only pushes and pops never pays for it.
import { mustBe } from "../api/arguments.js";
import { checkRoom } from "./limits.js";

interface Entry<T> {
  readonly item: T;
  priority: number;
  /** Breaks ties: the earlier push goes first. */
  readonly sequence: number;
  position: number;
  /** The other copies of the same item, once there is an index. */
  older: Entry<T> | undefined;
  newer: Entry<T> | undefined;
}

/** Lowest priority first; equal priorities leave in the order they came. Items may repeat. */
export class PriorityQueue<T> implements Iterable<T> {
  #heap: Entry<T>[] = [];
  #newestCopy: Map<T, Entry<T>> | undefined;
  #pushes = 0;

  constructor(entries: Iterable<readonly [item: T, priority: number]> = []) {
    for (const [item, priority] of entries) this.push(item, priority);
  }

  get size(): number {
    return this.#heap.length;
  }

  push(item: T, priority: number): void {
    checkPriority(priority);
    const position = this.#heap.length;
    checkRoom("the priority queue", position);
    const sequence = this.#pushes++;
    const entry = { item, priority, sequence, position, older: undefined, newer: undefined };
    this.#heap.push(entry);
    if (this.#newestCopy) link(this.#newestCopy, entry);
    this.#rise(entry);
  }

  /** Takes the item of lowest priority, or returns `undefined` if there is none. */
  pop(): T | undefined {
    if (this.#heap.length === 0) return undefined;
    const first = this.#heap[0];
    this.#remove(first);
    return first.item;
  }

  /** The item that `pop` would take. */
  peek(): T | undefined {
    return this.#heap.at(0)?.item;
  }

  /** The priority of the item that `pop` would take. */
  peekPriority(): number | undefined {
    return this.#heap.at(0)?.priority;
  }

  /** Items are compared as `Map` compares its keys. */
  has(item: T): boolean {
    return this.#index().has(item);
  }

  /** Gives every copy of `item` a new priority. Returns false if there is none. */
  update(item: T, priority: number): boolean {
    checkPriority(priority);
    const newest = this.#index().get(item);
    for (let entry = newest; entry; entry = entry.older) {
      entry.priority = priority;
      this.#settle(entry);
    }
    return newest !== undefined;
  }

  /** Removes every copy of `item`. Returns false if there is none. */
  delete(item: T): boolean {
    const newest = this.#index().get(item);
    for (let entry = newest; entry; entry = entry.older) this.#remove(entry);
    return newest !== undefined;
  }

  clear(): void {
    this.#heap = [];
    this.#newestCopy = undefined;
  }

  /** Pops until the queue is empty, including the items pushed along the way. */
  *drain(): IterableIterator<T> {
    while (this.#heap.length > 0) yield this.pop() as T;
  }

  /** In the order that `pop` would give, removing nothing. Costs a sort. */
  *[Symbol.iterator](): IterableIterator<T> {
    for (const entry of this.#heap.toSorted((a, b) => (precedes(a, b) ? -1 : 1))) yield entry.item;
  }

  #index(): Map<T, Entry<T>> {
    if (!this.#newestCopy) {
      this.#newestCopy = new Map();
      for (const entry of this.#heap) link(this.#newestCopy, entry);
    }
    return this.#newestCopy;
  }

  #remove(entry: Entry<T>): void {
    if (this.#newestCopy) unlink(this.#newestCopy, entry);
    const last = this.#heap.pop() as Entry<T>;
    if (last === entry) return;
    last.position = entry.position;
    this.#settle(last);
  }

  /** Sinks to a leaf and rises from there: half the comparisons, as most entries belong low. */
  #settle(entry: Entry<T>): void {
    const heap = this.#heap;
    let hole = entry.position;
    for (let child = 2 * hole + 1; child < heap.length; child = 2 * hole + 1) {
      if (child + 1 < heap.length && precedes(heap[child + 1], heap[child])) child++;
      (heap[hole] = heap[child]).position = hole;
      hole = child;
    }
    entry.position = hole;
    this.#rise(entry);
  }

  #rise(entry: Entry<T>): void {
    const heap = this.#heap;
    let hole = entry.position;
    while (hole > 0) {
      const parent = (hole - 1) >> 1;
      if (!precedes(entry, heap[parent])) break;
      (heap[hole] = heap[parent]).position = hole;
      hole = parent;
    }
    (heap[hole] = entry).position = hole;
  }
}

function precedes<T>(a: Entry<T>, b: Entry<T>): boolean {
  return a.priority < b.priority || (a.priority === b.priority && a.sequence < b.sequence);
}

function link<T>(newestCopy: Map<T, Entry<T>>, entry: Entry<T>): void {
  entry.older = newestCopy.get(entry.item);
  if (entry.older) entry.older.newer = entry;
  newestCopy.set(entry.item, entry);
}

function unlink<T>(newestCopy: Map<T, Entry<T>>, { item, older, newer }: Entry<T>): void {
  if (older) older.newer = newer;
  if (newer) newer.older = older;
  else if (older) newestCopy.set(item, older);
  else newestCopy.delete(item);
}

function checkPriority(priority: number): void {
  if (typeof priority !== "number" || Number.isNaN(priority)) {
    throw mustBe("a priority", "a number", priority);
  }
}
