// One 28-byte row for each edge: its two ports, and either its only contribution or the root of a
// tree of them (see contribution-trees.ts).
import type { Side } from "./port-table.js";
import { NONE, PAGE_BITS, PAGE_ROWS, Rows } from "./rows.js";

const RECORD_BYTES = 24;
export const EDGE_BYTES = RECORD_BYTES + 4;
const SHIFT = PAGE_BITS;
const MASK = PAGE_ROWS - 1;
const INTS = RECORD_BYTES / 4;
const FLOATS = RECORD_BYTES / 8;

const CEILING = 0;
const DEADLINE = 1;
const TAIL = 4;
const HEAD = 5;

/** A hint is a position in a list, modulo this. */
export const HINT_PERIOD = 2 ** 16;
/** An edge this near the front is found by looking, so short lists need no memory for hints. */
const FIRST_HINTED = 32;

export class EdgeTable extends Rows {
  /** False until some label decays, which spares the others every look-up of an exponent. */
  hasExponents = false;
  /** No edge has ever had a higher ceiling, so none weighs more, faded or not. */
  highestCeiling = 0;
  /** Two pages for each page of rows, one for each side. Each is made when it is first needed. */
  readonly #hints: (Uint16Array | undefined)[] = [];
  readonly #exponents: (Float64Array | undefined)[] = [];

  constructor() {
    super(RECORD_BYTES);
  }

  setPorts(edge: number, tail: number, head: number): void {
    const page = this.ints[edge >>> SHIFT];
    page[(edge & MASK) * INTS + TAIL] = tail;
    page[(edge & MASK) * INTS + HEAD] = head;
  }

  /** NONE for a row that is not in use. */
  tailOf(edge: number): number {
    return this.ints[edge >>> SHIFT][(edge & MASK) * INTS + TAIL];
  }

  headOf(edge: number): number {
    return this.ints[edge >>> SHIFT][(edge & MASK) * INTS + HEAD];
  }

  /** The port that an edge leads to from a list on this side. */
  farOf(edge: number, side: Side): number {
    return this.ints[edge >>> SHIFT][(edge & MASK) * INTS + HEAD - side];
  }

  /**
   * What the edge is ranked by: a mantissa that its weight will not exceed, whichever contributions
   * expire. With one contribution it is the weight itself.
   */
  ceilingOf(edge: number): number {
    return this.floats[edge >>> SHIFT][(edge & MASK) * FLOATS + CEILING];
  }

  exponentOf(edge: number): number {
    const page = this.#exponents[edge >>> SHIFT];
    return page === undefined ? 0 : page[edge & MASK];
  }

  /** The deadline of the only contribution. Negative if there are several, so never in the future. */
  deadlineOf(edge: number): number {
    return this.floats[edge >>> SHIFT][(edge & MASK) * FLOATS + DEADLINE];
  }

  /** The root of the contributions, or NONE if there is only one. */
  treeOf(edge: number): number {
    const deadline = this.deadlineOf(edge);
    return deadline < 0 ? -deadline | 0 : NONE;
  }

  setSingle(edge: number, mantissa: number, exponent: number, deadline: number): void {
    const page = this.floats[edge >>> SHIFT];
    page[(edge & MASK) * FLOATS + CEILING] = mantissa;
    page[(edge & MASK) * FLOATS + DEADLINE] = deadline;
    if (mantissa > this.highestCeiling) this.highestCeiling = mantissa;
    if (exponent !== 0 || this.hasExponents) this.#setExponent(edge, exponent);
  }

  setTree(edge: number, ceiling: number, exponent: number, root: number): void {
    this.setSingle(edge, ceiling, exponent, -root);
  }

  /**
   * Copies the far ports and the ceilings of `items[start]` up to `items[end]` into columns, from
   * `row` on. Returns whether any of them has several contributions.
   */
  copyEach(
    items: Int32Array,
    start: number,
    end: number,
    side: Side,
    { fars, weights }: { fars: Int32Array; weights: Float64Array },
    row: number,
  ): boolean {
    const { ints, floats } = this;
    let hasTree = false;
    for (let index = start; index < end; index++, row++) {
      const edge = items[index];
      const page = floats[edge >>> SHIFT];
      const at = (edge & MASK) * FLOATS;
      if (page[at + DEADLINE] < 0) hasTree = true;
      weights[row] = page[at + CEILING];
      fars[row] = ints[edge >>> SHIFT][2 * at + HEAD - side];
    }
    return hasTree;
  }

  /** Where to look first for the edge in its list on this side. */
  hintOf(edge: number, side: Side): number {
    return this.#hints[2 * (edge >>> SHIFT) + side]?.[edge & MASK] ?? 0;
  }

  setHint(edge: number, side: Side, position: number): void {
    if (position < FIRST_HINTED) return;
    (this.#hints[2 * (edge >>> SHIFT) + side] ??= new Uint16Array(PAGE_ROWS))[edge & MASK] =
      position;
  }

  protected override addPage(): void {
    super.addPage();
    this.#hints.push(undefined, undefined);
    this.#exponents.push(undefined);
  }

  #setExponent(edge: number, exponent: number): void {
    if (exponent === this.exponentOf(edge)) return;
    (this.#exponents[edge >>> SHIFT] ??= new Float64Array(PAGE_ROWS))[edge & MASK] = exponent;
    this.hasExponents = true;
  }
}
