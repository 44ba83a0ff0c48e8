/** A page holds 2^14 rows: small enough for an empty store, large enough for a short page list. */
export const PAGE_BITS = 14;
export const PAGE_ROWS = 2 ** PAGE_BITS;

/** Row 0 is never handed out, so zeroed memory reads as "no row". */
export const NONE = 0;

/**
 * Fixed-size records in pages of typed arrays. Growing adds a page and copies nothing, so it never
 * pauses, and the garbage collector sees a few objects a page, not one a row. Freed rows are zeroed
 * and reused before new ones. Pages are kept for good.
 *
 * A subclass lays out the row and reads it through `ints` and `floats`, which share their bytes.
 * It binds the page constants in its own module, where the compiler can fold them.
 */
export abstract class Rows {
  protected readonly ints: Int32Array[] = [];
  protected readonly floats: Float64Array[] = [];
  readonly #intsPerRow: number;
  #firstFree = NONE;
  /** Every row ever handed out is below this. */
  end = 1;
  count = 0;

  /** The last int of a free row links to the next free row, so it must not mark a row as in use. */
  protected constructor(bytesPerRow: number) {
    this.#intsPerRow = bytesPerRow / 4;
  }

  allocate(): number {
    this.count++;
    const row = this.#firstFree;
    if (row === NONE) {
      if (this.end >>> PAGE_BITS === this.ints.length) this.addPage();
      return this.end++;
    }
    const page = this.ints[row >>> PAGE_BITS];
    const link = ((row & (PAGE_ROWS - 1)) + 1) * this.#intsPerRow - 1;
    this.#firstFree = page[link];
    page[link] = 0;
    return row;
  }

  free(row: number): void {
    const page = this.ints[row >>> PAGE_BITS];
    const start = (row & (PAGE_ROWS - 1)) * this.#intsPerRow;
    const link = start + this.#intsPerRow - 1;
    for (let index = start; index < link; index++) page[index] = 0;
    page[link] = this.#firstFree;
    this.#firstFree = row;
    this.count--;
  }

  protected addPage(): void {
    const ints = new Int32Array(PAGE_ROWS * this.#intsPerRow);
    this.ints.push(ints);
    this.floats.push(new Float64Array(ints.buffer));
  }
}
