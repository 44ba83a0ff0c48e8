// The lists of edge numbers that hang from ports, each with its best edges ranked at the front.
//
//     [ ranked, best first | the rest, in no order ]
//
// Invariants:
// - No edge of the rest outranks the last ranked one. So the top k are the first k.
// - The hint of an edge in the rest is its position, modulo HINT_PERIOD. Ranked edges shift too
//   often to keep theirs, and are found by looking, as are the first few of any list.
//
// Nothing is ranked until a query asks, so loading only appends. After that a write costs one
// comparison, and a short shift if it enters the ranked part. Deletes and lowered weights shorten
// that part, and the query that finds it too short refills it in one pass over the rest.
import { BlockPool } from "./block-pool.js";
import { MAX_RUN } from "./edge-run.js";
import { type EdgeTable, HINT_PERIOD } from "./edge-table.js";
import { keepReads } from "./keep-reads.js";
import { listOf, type PortTable, type Side } from "./port-table.js";
import { Ranking } from "./ranking.js";

/** Bounds the shift that a write can cause. A query for more reads the whole list. */
const MAX_RANKED = 1024;
const MIN_RANKED = 32;
/** A block shrinks at a third full, to two thirds, so that no size is a boundary to thrash on. */
const SHRINK_BELOW = 3;
/** Moving a longer list to fresh memory would be a pause, and it is often on its way to nothing. */
const MAX_SHRUNK = 2 ** 15;

/** The lists of a run that are full or ranked, and their places in it. */
const slowLists = new Int32Array(MAX_RUN);
const slowPlaces = new Int32Array(MAX_RUN);

/** A refill costs `count` and buys this many deletes; the root balances that against the shifts. */
function usualRanked(count: number): number {
  return count <= MIN_RANKED ** 2 ? MIN_RANKED : Math.min(MAX_RANKED, Math.ceil(Math.sqrt(count)));
}

export class EdgeLists {
  readonly blocks: BlockPool;
  readonly #ports: PortTable;
  readonly #edges: EdgeTable;
  readonly #ranking: Ranking;

  constructor(ports: PortTable, edges: EdgeTable) {
    this.#ports = ports;
    this.#edges = edges;
    this.#ranking = new Ranking(ports, edges);
    this.blocks = new BlockPool(ports);
  }

  edgeAt(list: number, position: number): number {
    return this.blocks.itemsOf(list)[this.#ports.offsetOf(list) + position];
  }

  /** The edge must have its weight already. Returns the new length. */
  push(list: number, edge: number): number {
    const ports = this.#ports;
    const count = ports.countOf(list);
    if (count === this.blocks.capacityOf(list)) this.blocks.resize(list, count + 1);
    ports.addToCount(list, 1);
    this.#put(list, count, edge);
    if (ports.rankedOf(list) > 0) this.#admit(list, count, 0);
    return count + 1;
  }

  /** `push` for each edge, to the list on this side of its port. Gives the lengths that it returns. */
  pushEach(
    ends: Int32Array,
    side: Side,
    edges: Int32Array,
    count: number,
    lengths: Int32Array,
  ): void {
    const slowCount = this.#appendEach(ends, side, edges, count, lengths);
    this.#readAhead(slowLists, slowCount);
    for (let slow = 0; slow < slowCount; slow++) {
      lengths[slowPlaces[slow]] = this.push(slowLists[slow], edges[slowPlaces[slow]]);
    }
  }

  /** Copies out the first edges of several lists, and returns how many that makes. */
  gather(lists: Int32Array, count: number, maxEach: number, edges: Int32Array): number {
    this.#readAhead(lists, count);
    let total = 0;
    for (let at = 0; at < count; at++) {
      const items = this.blocks.itemsOf(lists[at]);
      const offset = this.#ports.offsetOf(lists[at]);
      const end = offset + Math.min(maxEach, this.#ports.countOf(lists[at]));
      for (let position = offset; position < end; position++) edges[total++] = items[position];
    }
    return total;
  }

  /** Returns the new length. */
  remove(list: number, edge: number): number {
    const hole = this.#unrank(list, edge);
    const count = this.#ports.countOf(list) - 1;
    if (hole !== count) this.#put(list, hole, this.edgeAt(list, count));
    this.#ports.addToCount(list, -1);
    if (count <= MAX_SHRUNK && count * SHRINK_BELOW < this.blocks.capacityOf(list)) {
      this.blocks.resize(list, count + (count >>> 1));
    }
    return count;
  }

  /** Must follow every change to an edge's ceiling, for both its lists. */
  rerank(list: number, edge: number): void {
    const ranked = this.#ports.rankedOf(list);
    if (ranked > 0) this.#admit(list, this.#unrank(list, edge), ranked);
  }

  /** Ranks at least the best `wanted` edges, or as many as can be. Returns how many are ranked. */
  rank(list: number, wanted: number): number {
    const ports = this.#ports;
    const ranked = ports.rankedOf(list);
    const count = ports.countOf(list);
    if (ranked >= wanted || ranked === count || ranked === MAX_RANKED) return ranked;
    const usual = usualRanked(count);
    const target = Math.min(count, MAX_RANKED, Math.max(wanted + Math.min(wanted, usual), usual));
    const offset = ports.offsetOf(list);
    const items = this.blocks.itemsOf(list).subarray(offset, offset + count);
    this.#ranking.bringBestForward(items, ranked, target, (list & 1) as Side);
    ports.setRanked(list, target);
    return target;
  }

  /** Leaves the lists that are full or ranked in `slowLists`, and returns how many there are. */
  #appendEach(
    ends: Int32Array,
    side: Side,
    edges: Int32Array,
    count: number,
    lengths: Int32Array,
  ): number {
    const ports = this.#ports;
    const { blocks } = this;
    let slowCount = 0;
    for (let at = 0; at < count; at++) {
      const list = listOf(ends[at], side);
      const length = ports.countOf(list);
      if (length === blocks.capacityOf(list) || ports.rankedOf(list) > 0) {
        slowLists[slowCount] = list;
        slowPlaces[slowCount++] = at;
        continue;
      }
      const edge = edges[at];
      // Nothing reads this soon, so its miss holds nothing up.
      blocks.itemsOf(list)[ports.offsetOf(list) + length] = edge;
      ports.addToCount(list, 1);
      this.#edges.setHint(edge, side, length);
      lengths[at] = length + 1;
    }
    return slowCount;
  }

  #readAhead(lists: Int32Array, count: number): void {
    let bits = 0;
    for (let at = 0; at < count; at++) {
      bits ^= this.blocks.itemsOf(lists[at])[this.#ports.offsetOf(lists[at])];
    }
    keepReads(bits);
  }

  #put(list: number, position: number, edge: number): void {
    this.blocks.itemsOf(list)[this.#ports.offsetOf(list) + position] = edge;
    this.#edges.setHint(edge, (list & 1) as Side, position);
  }

  /** Moves an edge out of the ranked part, if it is there. Returns its position in the rest. */
  #unrank(list: number, edge: number): number {
    const ports = this.#ports;
    const items = this.blocks.itemsOf(list);
    const offset = ports.offsetOf(list);
    const count = ports.countOf(list);
    const ranked = ports.rankedOf(list);
    let position = this.#edges.hintOf(edge, (list & 1) as Side);
    while (position < count && items[offset + position] !== edge) position += HINT_PERIOD;
    if (position >= count) {
      for (position = 0; items[offset + position] !== edge;) position++;
    }
    if (position >= ranked) return position;
    for (; position < ranked - 1; position++)
      items[offset + position] = items[offset + position + 1];
    this.#put(list, position, edge);
    ports.setRanked(list, position);
    return position;
  }

  /** Ranks the edge at `position` in the rest, if it belongs among the ranked ones. */
  #admit(list: number, position: number, rankedBefore: number): void {
    const ports = this.#ports;
    const side = (list & 1) as Side;
    const items = this.blocks.itemsOf(list);
    const offset = ports.offsetOf(list);
    const count = ports.countOf(list);
    const ranked = ports.rankedOf(list);
    const edge = items[offset + position];
    const isAllOfTheRest = count === ranked + 1;
    if (!isAllOfTheRest) {
      if (ranked === 0 || !this.#ranking.outranks(edge, items[offset + ranked - 1], side)) return;
      if (position !== ranked) this.#put(list, position, items[offset + ranked]);
    }
    const place = this.#ranking.positionAmong(items, offset, ranked, edge, side);
    for (let index = ranked; index > place; index--)
      items[offset + index] = items[offset + index - 1];
    items[offset + place] = edge;
    if (ranked < Math.max(rankedBefore, usualRanked(count))) ports.setRanked(list, ranked + 1);
    else this.#edges.setHint(items[offset + ranked], side, ranked);
  }
}
