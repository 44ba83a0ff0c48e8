// Finds a vertex by its key, whether it is live or not.
import { MAX_RUN } from "./edge-run.js";
import { IdTable } from "./id-table.js";
import { KeyCodes, LONG } from "./key-codes.js";
import { isKeyAt, type KeyList } from "./packed-keys.js";
import type { PortTable } from "./port-table.js";
import { NONE } from "./rows.js";

/** The most keys that `findEach` takes. */
export const MAX_FOUND = 2 * MAX_RUN;

const one = new KeyCodes(1);
const many = new KeyCodes(MAX_FOUND);

export class KeyIndex {
  readonly #ports: PortTable;
  readonly #table = new IdTable();

  constructor(ports: PortTable) {
    this.#ports = ports;
  }

  get count(): number {
    return this.#table.count;
  }

  find(key: string): number {
    one.set(0, key);
    const hash = one.hashes[0];
    for (let vertex = this.#table.first(hash); vertex !== NONE; vertex = this.#table.next(hash)) {
      if (!this.#ports.hasKeyWords(vertex, one.firsts[0], one.seconds[0])) continue;
      if (one.firsts[0] !== LONG || this.#ports.keyOf(vertex) === key) return vertex;
    }
    return NONE;
  }

  /**
   * `find` for the keys from `start` up to `end`, into the same places of `found`. A look-up waits
   * for memory twice, or four times for a long key, each wait depending on the last. Taking many
   * through each step together lets the processor overlap them.
   */
  findEach(keys: KeyList, start: number, end: number, found: Int32Array): void {
    const ports = this.#ports;
    if (ports.count === 0) return void found.fill(NONE, start, end);
    many.fill(keys, start, end - start);
    this.#table.firstOfEach(many.hashes, end - start, found, start);
    ports.readAhead(found, start, end);
    if (many.hasLong) {
      ports.readKeyPlacesAhead(found, start, end);
      ports.readKeysAhead(found, start, end);
    }
    for (let at = start; at < end; at++) {
      const vertex = found[at];
      if (vertex === NONE) continue;
      const first = many.firsts[at - start];
      const isRight =
        ports.hasKeyWords(vertex, first, many.seconds[at - start]) &&
        (first !== LONG || isKeyAt(keys, at, ports.keyOf(vertex)));
      if (!isRight) found[at] = this.find(keys.at(at)!);
    }
  }

  /** Opens the row of a vertex. The key must be free. */
  add(key: string): number {
    one.set(0, key);
    const vertex = this.#ports.openVertex(key, one.firsts[0], one.seconds[0]);
    this.#table.insert(one.hashes[0], vertex);
    return vertex;
  }

  /** Leaves the row as it is. */
  remove(vertex: number): void {
    one.set(0, this.#ports.keyOf(vertex));
    this.#table.remove(one.hashes[0], vertex);
  }
}
