// Four children to a node halve the depth of a binary heap, and siblings share a cache line.
const ARITY = 4;

/**
 * A min-heap of the integers from 0 up to `capacity`, each held at most once, on typed arrays.
 * Equal priorities leave by smaller integer, so the order never depends on the order of arrival.
 */
export class IndexHeap {
  readonly #priorities: Float64Array;
  readonly #indexes: Int32Array;
  /** One more than each integer's position, so that fresh memory means "absent". */
  readonly #places: Int32Array;
  #size = 0;

  constructor(capacity: number) {
    const memory = new ArrayBuffer(16 * capacity);
    this.#priorities = new Float64Array(memory, 0, capacity);
    this.#indexes = new Int32Array(memory, 8 * capacity, capacity);
    this.#places = new Int32Array(memory, 12 * capacity, capacity);
  }

  get size(): number {
    return this.#size;
  }

  /** The priority of the next integer to leave, or Infinity when there is none. */
  get leastPriority(): number {
    return this.#size === 0 ? Infinity : this.#priorities[0];
  }

  /** O(size), whatever the capacity. */
  clear(): void {
    while (this.#size > 0) this.#places[this.#indexes[--this.#size]] = 0;
  }

  has(index: number): boolean {
    return this.#places[index] !== 0;
  }

  /** Adds `index`, or moves it to a new priority. O(log n). */
  set(index: number, priority: number): void {
    const position = this.#places[index] - 1;
    if (position < 0) this.#rise(this.#size++, index, priority);
    else if (priority < this.#priorities[position]) this.#rise(position, index, priority);
    else this.#sink(position, index, priority);
  }

  /** Removes and returns the integer of least priority, or -1 when there is none. O(log n). */
  pop(): number {
    if (this.#size === 0) return -1;
    const least = this.#indexes[0];
    const last = --this.#size;
    if (last > 0) this.#sink(0, this.#indexes[last], this.#priorities[last]);
    this.#places[least] = 0;
    return least;
  }

  #rise(position: number, index: number, priority: number): void {
    const priorities = this.#priorities;
    const indexes = this.#indexes;
    while (position > 0) {
      const parent = ((position - 1) / ARITY) | 0;
      const above = priorities[parent];
      if (above < priority || (above === priority && indexes[parent] < index)) break;
      this.#place(position, indexes[parent], above);
      position = parent;
    }
    this.#place(position, index, priority);
  }

  #sink(position: number, index: number, priority: number): void {
    const priorities = this.#priorities;
    const indexes = this.#indexes;
    const size = this.#size;
    for (let first = position * ARITY + 1; first < size; first = position * ARITY + 1) {
      const end = Math.min(first + ARITY, size);
      let best = first;
      let least = priorities[first];
      for (let child = first + 1; child < end; child++) {
        const other = priorities[child];
        if (other < least || (other === least && indexes[child] < indexes[best])) {
          best = child;
          least = other;
        }
      }
      if (priority < least || (priority === least && index < indexes[best])) break;
      this.#place(position, indexes[best], least);
      position = best;
    }
    this.#place(position, index, priority);
  }

  #place(position: number, index: number, priority: number): void {
    this.#priorities[position] = priority;
    this.#indexes[position] = index;
    this.#places[index] = position + 1;
  }
}
