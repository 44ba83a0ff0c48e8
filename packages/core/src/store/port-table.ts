// The rows that edges attach to.
//
// A port is one vertex's end for the edges of one label, with a list of those going out and a list
// of those coming in. A vertex's own row is its port for unlabelled edges, so those cost no second
// row; its other ports hang from it in a chain. Keeping labels apart lets a query for one label
// skip the rest, and keeps a list's ranking valid while the label decays.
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
const MASK = PAGE_ROWS - 1;
const INTS = PORT_BYTES / 4;
const FLOATS = PORT_BYTES / 8;

// Float 0 is a vertex's deadline: 0 once it is dead, and in the row of a labelled port.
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
const LIST_ABSENCES = 14;

export class PortTable extends Rows {
  readonly #keys: string[][] = [];
  /** A page is made by the first put to one of its rows. */
  readonly #values: ((StoredValue | undefined)[] | undefined)[] = [];

  constructor() {
    super(PORT_BYTES);
  }

  /** `vertex` is NONE for a vertex's own row. */
  open(key: string, vertex: number, label: number): number {
    const port = this.allocate();
    this.#set(port, VERTEX, vertex === NONE ? port : vertex);
    this.#set(port, LABEL, label);
    this.#keys[port >>> SHIFT][port & MASK] = key;
    return port;
  }

  close(port: number): void {
    this.#keys[port >>> SHIFT][port & MASK] = "";
    this.free(port);
  }

  /** The key of a vertex, or of the vertex that a port belongs to. */
  keyOf(port: number): string {
    return this.#keys[port >>> SHIFT][port & MASK];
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
    return this.#get(port, VERTEX);
  }

  labelOf(port: number): number {
    return this.#get(port, LABEL);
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

  addDegree(vertex: number, side: Side, change: number): void {
    this.ints[vertex >>> SHIFT][(vertex & MASK) * INTS + DEGREES + side] += change;
  }

  countOf(list: number): number {
    return this.#get(list >>> 1, LIST_COUNTS + (list & 1));
  }

  setCount(list: number, count: number): void {
    this.#set(list >>> 1, LIST_COUNTS + (list & 1), count);
  }

  pageOf(list: number): number {
    return this.#get(list >>> 1, LIST_PAGES + (list & 1));
  }

  offsetOf(list: number): number {
    return this.#get(list >>> 1, LIST_SHAPES + (list & 1)) & 0xffff;
  }

  setBlock(list: number, page: number, offset: number): void {
    this.#set(list >>> 1, LIST_PAGES + (list & 1), page);
    this.#set(list >>> 1, LIST_SHAPES + (list & 1), (this.rankedOf(list) << 16) | offset);
  }

  rankedOf(list: number): number {
    return this.#get(list >>> 1, LIST_SHAPES + (list & 1)) >>> 16;
  }

  setRanked(list: number, ranked: number): void {
    this.#set(list >>> 1, LIST_SHAPES + (list & 1), (ranked << 16) | this.offsetOf(list));
  }

  /** A bit for each of 32 groups of ports, set if the list is known to lead to none of that group. */
  absencesOf(list: number): number {
    return this.#get(list >>> 1, LIST_ABSENCES + (list & 1));
  }

  setAbsences(list: number, groups: number): void {
    this.#set(list >>> 1, LIST_ABSENCES + (list & 1), groups);
  }

  protected override addPage(): void {
    super.addPage();
    this.#keys.push(new Array<string>(PAGE_ROWS).fill(""));
    this.#values.push(undefined);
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
