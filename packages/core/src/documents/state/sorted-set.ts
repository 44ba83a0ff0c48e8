// A sorted set whose contents can be frozen in constant time: a B+ tree of two levels, copied on
// write. Unlike a Map it never rehashes, so it does not pause as it grows to millions.
//
// Invariants: no leaf is empty. A leaf, or the list of leaves, is changed in place only if its
// epoch is the set's; `view` starts a new epoch, so nothing that a view holds ever changes.

/** Long enough that the list of leaves is quick to copy, short enough that one leaf is. */
const LEAF_SIZE = 512;

/** Negative for an item before the place that is sought, positive for one after, else 0. */
export type Probe<T> = (item: T) => number;

interface Leaf<T> {
  items: T[];
  epoch: number;
}

export type SortedView<T> = Pick<SortedSet<T>, "size" | "first" | "last" | "find" | "scan">;

export class SortedSet<T> {
  size: number = 0;
  readonly #compare: (a: T, b: T) => number;
  #leaves: Leaf<T>[] = [];
  #leavesEpoch = 0;
  #epoch = 0;

  constructor(compare: (a: T, b: T) => number) {
    this.#compare = compare;
  }

  get first(): T | undefined {
    return this.#leaves[0]?.items[0];
  }

  get last(): T | undefined {
    return this.#leaves.at(-1)?.items.at(-1);
  }

  /** The set as it is now, whatever is written later. */
  view(): SortedView<T> {
    const view = new SortedSet(this.#compare);
    view.#leaves = this.#leaves;
    view.size = this.size;
    this.#epoch++;
    return view;
  }

  find(probe: Probe<T>): T | undefined {
    const items = this.#leaves[this.#leafAtOrAfter(probe)]?.items;
    const item = items?.[firstAtOrAfter(items, probe)];
    return item !== undefined && probe(item) === 0 ? item : undefined;
  }

  /** Adds an item, in place of any equal one. */
  put(item: T): void {
    const probe = (other: T): number => this.#compare(other, item);
    const { last } = this;
    if (last === undefined || probe(last) < 0) return this.#append(item);
    const index = this.#leafAtOrAfter(probe);
    const items = this.#own(index);
    const position = firstAtOrAfter(items, probe);
    if (probe(items[position]) === 0) {
      items[position] = item;
      return;
    }
    items.splice(position, 0, item);
    this.size++;
    if (items.length <= LEAF_SIZE) return;
    this.#leaves.splice(index + 1, 0, { items: items.splice(LEAF_SIZE / 2), epoch: this.#epoch });
  }

  /** Removes the item that is equal to this one, if there is one. */
  delete(item: T): void {
    const probe = (other: T): number => this.#compare(other, item);
    const index = this.#leafAtOrAfter(probe);
    if (index === this.#leaves.length) return;
    const position = firstAtOrAfter(this.#leaves[index].items, probe);
    if (probe(this.#leaves[index].items[position]) !== 0) return;
    const items = this.#own(index);
    items.splice(position, 1);
    this.size--;
    const next = this.#leaves[index + 1];
    if (items.length === 0) this.#leaves.splice(index, 1);
    else if (next !== undefined && items.length + next.items.length <= LEAF_SIZE / 2) {
      items.push(...next.items);
      this.#leaves.splice(index + 1, 1);
    }
  }

  /**
   * The items for which `range` gives 0, in order or reversed. Scan a view if the set may be
   * written to meanwhile.
   */
  *scan(range: Probe<T> = () => 0, reverse: boolean = false): Generator<T, void> {
    const leaves = this.#leaves;
    const [startLeaf, start] = this.#placeOf(range);
    const [endLeaf, end] = this.#placeOf((item) => (range(item) > 0 ? 1 : -1));
    const lastLeaf = Math.min(endLeaf, leaves.length - 1);
    for (let step = 0; step <= lastLeaf - startLeaf; step++) {
      const index = reverse ? lastLeaf - step : startLeaf + step;
      const { items } = leaves[index];
      const low = index === startLeaf ? start : 0;
      const high = index === endLeaf ? end : items.length;
      if (reverse) for (let at = high - 1; at >= low; at--) yield items[at];
      else for (let at = low; at < high; at++) yield items[at];
    }
  }

  /** Items that come in order, as from a snapshot, fill their leaves. */
  #append(item: T): void {
    const count = this.#leaves.length;
    if (count > 0 && this.#leaves[count - 1].items.length < LEAF_SIZE)
      this.#own(count - 1).push(item);
    else this.#ownLeaves().push({ items: [item], epoch: this.#epoch });
    this.size++;
  }

  #placeOf(probe: Probe<T>): [leaf: number, position: number] {
    const index = this.#leafAtOrAfter(probe);
    const leaf = this.#leaves[index];
    return [index, leaf === undefined ? 0 : firstAtOrAfter(leaf.items, probe)];
  }

  #leafAtOrAfter(probe: Probe<T>): number {
    const leaves = this.#leaves;
    let low = 0;
    for (let high = leaves.length; low < high;) {
      const middle = (low + high) >>> 1;
      const { items } = leaves[middle];
      if (probe(items[items.length - 1]) < 0) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  #ownLeaves(): Leaf<T>[] {
    if (this.#leavesEpoch !== this.#epoch) this.#leaves = this.#leaves.slice();
    this.#leavesEpoch = this.#epoch;
    return this.#leaves;
  }

  #own(index: number): T[] {
    const leaves = this.#ownLeaves();
    const { items, epoch } = leaves[index];
    if (epoch !== this.#epoch) leaves[index] = { items: items.slice(), epoch: this.#epoch };
    return leaves[index].items;
  }
}

function firstAtOrAfter<T>(items: T[], probe: Probe<T>): number {
  let low = 0;
  for (let high = items.length; low < high;) {
    const middle = (low + high) >>> 1;
    if (probe(items[middle]) < 0) low = middle + 1;
    else high = middle;
  }
  return low;
}
