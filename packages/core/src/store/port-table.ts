// The rows that edges attach to.
//
// A port is one vertex's end for the edges of one label, with a list of those going out and a list
// of those coming in. A vertex's own row is its port for unlabelled edges, so those cost no second
// row; its other ports hang from it in a chain. Keeping labels apart lets a query for one label
// skip the rest, and keeps a list's ranking valid while the label decays.
import { keepReads } from "./keep-reads.js";
import { UNLABELLED } from "./labels.js";
import { NONE, PAGE_BITS, PAGE_ROWS, Rows } from "./rows.js";
import type { StoredValue } from "./stored-value.js";

/** Which of a port's two lists. */
export type Side = 0 | 1;
export const OUT = 0;
export const IN = 1;

/** Names one list in a single number. */
export function listOf(port: number, side: Side): number {
  return (port << 1) | side;
}

export const PORT_BYTES = 64;
const SHIFT = PAGE_BITS;
const LIST_SHIFT = SHIFT + 1;
const MASK = PAGE_ROWS - 1;
const INTS = PORT_BYTES / 4;
const FLOATS = PORT_BYTES / 8;

// Float 0 is a vertex's deadline: 0 once it is dead, and in the row of a labelled port.
// A vertex needs neither of these, so there they hold the words of its key (see key-codes.ts). The
// bits are flipped, and a negative number is how its row is told from that of a labelled port.
const VERTEX = 2;
const LABEL = 3;
const NEXT_PORT = 4;
const MARK = 5;
/** In a vertex's row. A labelled port keeps the port before it in the first of the two. */
const DEGREES = 6;
const PREVIOUS_PORT = 6;
// One int for each side, out then in.
const LIST_COUNTS = 8;
const LIST_PAGES = 10;
/** The block's offset in its page in the low half, and the ranked length in the high half. */
const LIST_SHAPES = 12;
const LIST_SIGNATURES = 14;

/** Where in its page a list's fields are counted from. */
const fieldsOf = (list: number): number => ((list >>> 1) & MASK) * INTS + (list & 1);

export class PortTable extends Rows {
  readonly #keys: string[][] = [];
  /** A page is made by the first put to one of its rows. */
  readonly #values: ((StoredValue | undefined)[] | undefined)[] = [];

  constructor() {
    super(PORT_BYTES);
  }

  openVertex(key: string, firstWord: number, secondWord: number): number {
    return this.#open(key, ~firstWord, ~secondWord);
  }

  openPort(vertex: number, label: number): number {
    return this.#open(this.keyOf(vertex), vertex, label);
  }

  close(port: number): void {
    this.#keys[port >>> SHIFT][port & MASK] = "";
    this.free(port);
  }

  /** The key of a vertex, or of the vertex that a port belongs to. */
  keyOf(port: number): string {
    return this.#keys[port >>> SHIFT][port & MASK];
  }

  hasKeyWords(vertex: number, first: number, second: number): boolean {
    const page = this.ints[vertex >>> SHIFT];
    const at = (vertex & MASK) * INTS;
    return page[at + VERTEX] === ~first && page[at + LABEL] === ~second;
  }

  /** Brings into the cache the rows of some ports, which may include NONE. */
  readAhead(ports: Int32Array, start: number, end: number): void {
    const { ints } = this;
    let bits = 0;
    for (let at = start; at < end; at++) {
      const port = ports[at];
      const page = ints[port >>> SHIFT];
      // A row may lie across two cache lines.
      bits ^= page[(port & MASK) * INTS] ^ page[(port & MASK) * INTS + INTS - 1];
    }
    keepReads(bits);
  }

  /** The same for the places of their keys. */
  readKeyPlacesAhead(ports: Int32Array, start: number, end: number): void {
    let bits = 0;
    for (let at = start; at < end; at++) if (this.keyOf(ports[at]) === undefined) bits++;
    keepReads(bits);
  }

  /** The same for the text of their keys. */
  readKeysAhead(ports: ArrayLike<number>, start: number, end: number): void {
    let bits = 0;
    for (let at = start; at < end; at++) bits ^= this.keyOf(ports[at]).length;
    keepReads(bits);
  }

  /** `undefined` for an implied vertex. */
  valueAt(vertex: number): StoredValue | undefined {
    return this.#values[vertex >>> SHIFT]?.[vertex & MASK];
  }

  setValue(vertex: number, value: StoredValue | undefined): void {
    if (value === undefined && this.#values[vertex >>> SHIFT] === undefined) return;
    const page = (this.#values[vertex >>> SHIFT] ??= new Array<undefined>(PAGE_ROWS).fill(
      undefined,
    ));
    page[vertex & MASK] = value;
  }

  deadlineOf(vertex: number): number {
    return this.floats[vertex >>> SHIFT][(vertex & MASK) * FLOATS];
  }

  setDeadline(vertex: number, deadline: number): void {
    this.floats[vertex >>> SHIFT][(vertex & MASK) * FLOATS] = deadline;
  }

  vertexOf(port: number): number {
    const vertex = this.#get(port, VERTEX);
    return vertex < 0 ? port : vertex;
  }

  labelOf(port: number): number {
    const label = this.#get(port, LABEL);
    return label < 0 ? UNLABELLED : label;
  }

  /** Starting from a vertex, this visits each of its ports and ends with NONE. */
  nextPort(port: number): number {
    return this.#get(port, NEXT_PORT);
  }

  chain(vertex: number, port: number): void {
    this.#join(port, this.nextPort(vertex));
    this.#join(vertex, port);
  }

  unchain(port: number): void {
    this.#join(this.#get(port, PREVIOUS_PORT), this.nextPort(port));
  }

  /** Scratch space for the query under way: see `VertexSet`. */
  markOf(vertex: number): number {
    return this.#get(vertex, MARK);
  }

  setMark(vertex: number, mark: number): void {
    this.#set(vertex, MARK, mark);
  }

  /** Edges of every label, including those that are expired but not yet swept. */
  degreeOf(vertex: number, side: Side): number {
    return this.#get(vertex, DEGREES + side);
  }

  countOf(list: number): number {
    return this.ints[list >>> LIST_SHIFT][fieldsOf(list) + LIST_COUNTS];
  }

  /** Changes a list's length, and its vertex's degree with it. */
  addToCount(list: number, change: number): void {
    const page = this.ints[list >>> LIST_SHIFT];
    const vertex = page[fieldsOf(list & ~1) + VERTEX];
    page[fieldsOf(list) + LIST_COUNTS] += change;
    if (vertex < 0) page[fieldsOf(list) + DEGREES] += change;
    else this.ints[vertex >>> SHIFT][(vertex & MASK) * INTS + DEGREES + (list & 1)] += change;
  }

  pageOf(list: number): number {
    return this.ints[list >>> LIST_SHIFT][fieldsOf(list) + LIST_PAGES];
  }

  offsetOf(list: number): number {
    return this.ints[list >>> LIST_SHIFT][fieldsOf(list) + LIST_SHAPES] & 0xffff;
  }

  setBlock(list: number, page: number, offset: number): void {
    const ints = this.ints[list >>> LIST_SHIFT];
    const at = fieldsOf(list);
    ints[at + LIST_PAGES] = page;
    ints[at + LIST_SHAPES] = (ints[at + LIST_SHAPES] & ~0xffff) | offset;
  }

  rankedOf(list: number): number {
    return this.ints[list >>> LIST_SHIFT][fieldsOf(list) + LIST_SHAPES] >>> 16;
  }

  setRanked(list: number, ranked: number): void {
    this.ints[list >>> LIST_SHIFT][fieldsOf(list) + LIST_SHAPES] =
      (ranked << 16) | this.offsetOf(list);
  }

  /** The bits that the ports at a list's far ends may have: see adjacency.ts. */
  signaturesOf(list: number): number {
    return this.ints[list >>> LIST_SHIFT][fieldsOf(list) + LIST_SIGNATURES];
  }

  setSignatures(list: number, bits: number): void {
    this.ints[list >>> LIST_SHIFT][fieldsOf(list) + LIST_SIGNATURES] = bits;
  }

  /** Returns those of the bits that the list lacked. */
  addSignature(list: number, bits: number): number {
    const page = this.ints[list >>> LIST_SHIFT];
    const at = fieldsOf(list) + LIST_SIGNATURES;
    const before = page[at];
    page[at] = before | bits;
    return bits & ~before;
  }

  protected override addPage(): void {
    super.addPage();
    this.#keys.push(new Array<string>(PAGE_ROWS).fill(""));
    this.#values.push(undefined);
  }

  #open(key: string, vertex: number, label: number): number {
    const port = this.allocate();
    this.#set(port, VERTEX, vertex);
    this.#set(port, LABEL, label);
    this.#keys[port >>> SHIFT][port & MASK] = key;
    return port;
  }

  #join(port: number, next: number): void {
    this.#set(port, NEXT_PORT, next);
    if (next !== NONE) this.#set(next, PREVIOUS_PORT, port);
  }

  #get(port: number, field: number): number {
    return this.ints[port >>> SHIFT][(port & MASK) * INTS + field];
  }

  #set(port: number, field: number, value: number): void {
    this.ints[port >>> SHIFT][(port & MASK) * INTS + field] = value;
  }
}
