// The memory behind the edge lists: blocks of ints, in a few sizes, cut from shared pages.
//
// The blocks of one size are kept dense: freeing one moves the last into its place. So there are
// no holes, and a page emptied of one size serves any other. Without that, a graph whose vertices
// all grow together would leave behind a full set of blocks of every smaller size.
//
// The int before a block's items names the list that owns it, so that a move can be reported.
// A list too long for the largest size gets a page to itself.
import type { PortTable } from "./port-table.js";

const PAGE_INTS = 2 ** 14;
/** With the owner's int. Steps of about 1.4 leave a sixth of a block unused on average. */
const BLOCK_INTS = [4, 8, 12, 16, 24, 32, 48, 64, 96, 128, 192, 256, 384, 512, 768, 1024, 2048];
/** For each number of items that a shared page can hold, the smallest size with room for them. */
const SIZE_FOR = Uint8Array.from({ length: BLOCK_INTS.at(-1)! }, (_, needed) =>
  BLOCK_INTS.findIndex((blockInts) => blockInts > needed),
);
const OWN_PAGE_GROWTH = 1.4;
/** Not empty, so that reading ahead need not ask whether a list has a block. */
const NO_ITEMS = new Int32Array(1);

/** The blocks of one size. All its pages but the last are full. */
interface Shelf {
  blockInts: number;
  pages: number[];
  /** Ints in use in the last page. */
  top: number;
}

export class BlockPool {
  /** Bytes in blocks that are in use. */
  usedBytes = 0;
  readonly #ports: PortTable;
  // For each page. Page 0 stands for the block of a list that has none. They are columns because an
  // object for each page would be one more wait for memory on the way to every list.
  readonly #items: Int32Array[] = [NO_ITEMS];
  /** How many items each of its blocks can hold. */
  readonly #capacities: number[] = [0];
  readonly #shelves: Shelf[] = BLOCK_INTS.map((blockInts) => ({ blockInts, pages: [], top: 0 }));
  readonly #freePageNumbers: number[] = [];
  readonly #spareItems: Int32Array[] = [];

  constructor(ports: PortTable) {
    this.#ports = ports;
  }

  /** The array that holds a list, from `offsetOf(list)` on. Any resize may move any list. */
  itemsOf(list: number): Int32Array {
    return this.#items[this.#ports.pageOf(list)];
  }

  capacityOf(list: number): number {
    return this.#capacities[this.#ports.pageOf(list)];
  }

  /** Moves a list to a block with room for `needed` items, or frees its block if that is 0. */
  resize(list: number, needed: number): void {
    const ports = this.#ports;
    const oldPage = ports.pageOf(list);
    const oldOffset = ports.offsetOf(list);
    if (needed === 0) ports.setBlock(list, 0, 0);
    else this.#allocate(list, needed);
    if (oldPage === 0) return;
    const from = this.#items[oldPage];
    copy(from, oldOffset, this.itemsOf(list), ports.offsetOf(list), ports.countOf(list));
    this.#free(oldPage, oldOffset);
  }

  #allocate(list: number, needed: number): void {
    if (needed >= SIZE_FOR.length) {
      const items = new Int32Array(Math.ceil(needed * OWN_PAGE_GROWTH));
      const page = this.#addPage(items, items.length);
      this.#ports.setBlock(list, page, 0);
      this.usedBytes += items.byteLength;
      return;
    }
    const shelf = this.#shelves[SIZE_FOR[needed]];
    if (shelf.pages.length === 0 || shelf.top + shelf.blockInts > PAGE_INTS) {
      const items = this.#spareItems.pop() ?? new Int32Array(PAGE_INTS);
      shelf.pages.push(this.#addPage(items, shelf.blockInts - 1));
      shelf.top = 0;
    }
    const page = shelf.pages[shelf.pages.length - 1];
    this.#items[page][shelf.top] = list;
    this.#ports.setBlock(list, page, shelf.top + 1);
    shelf.top += shelf.blockInts;
    this.usedBytes += 4 * shelf.blockInts;
  }

  #free(page: number, offset: number): void {
    const items = this.#items[page];
    const capacity = this.#capacities[page];
    if (capacity >= SIZE_FOR.length) {
      this.usedBytes -= items.byteLength;
      this.#dropPage(page);
      return;
    }
    const shelf = this.#shelves[SIZE_FOR[capacity]];
    this.usedBytes -= 4 * shelf.blockInts;
    shelf.top -= shelf.blockInts;
    const lastPage = shelf.pages[shelf.pages.length - 1];
    const lastItems = this.#items[lastPage];
    if (lastPage !== page || shelf.top !== offset - 1) {
      copy(lastItems, shelf.top, items, offset - 1, shelf.blockInts);
      this.#ports.setBlock(items[offset - 1], page, offset);
    }
    if (shelf.top > 0) return;
    shelf.pages.pop();
    shelf.top = PAGE_INTS - (PAGE_INTS % shelf.blockInts);
    this.#spareItems.push(lastItems);
    this.#dropPage(lastPage);
  }

  #addPage(items: Int32Array, capacity: number): number {
    const number = this.#freePageNumbers.pop() ?? this.#items.length;
    this.#items[number] = items;
    this.#capacities[number] = capacity;
    return number;
  }

  #dropPage(number: number): void {
    this.#items[number] = NO_ITEMS;
    this.#freePageNumbers.push(number);
  }
}

/** Below this many items a loop is quicker than making a subarray. */
const LONG_COPY = 64;

function copy(from: Int32Array, start: number, to: Int32Array, at: number, count: number): void {
  if (count >= LONG_COPY) to.set(from.subarray(start, start + count), at);
  else for (let index = 0; index < count; index++) to[at + index] = from[start + index];
}
