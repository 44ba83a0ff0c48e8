import { grown } from "./grown.js";

/**
 * Sorts a table's rows into numbered buckets, as linked lists on two typed arrays. Rows are linked in
 * order, and a removed row is unlinked by the first reader to pass it. Links hold a row plus one, so
 * that fresh memory is an empty list.
 */
export class RowChains {
  /** How many rows, from the first, have been linked. */
  linked = 0;
  #newest: Int32Array;
  #older: Int32Array;

  constructor(bucketCount: number = 0, rowCount: number = 0) {
    this.#newest = new Int32Array(bucketCount);
    this.#older = new Int32Array(rowCount);
  }

  linkNext(bucket: number): void {
    const row = this.linked++;
    if (bucket >= this.#newest.length) this.#newest = grown(this.#newest, bucket + 1);
    if (row >= this.#older.length) this.#older = grown(this.#older, row + 1);
    this.#older[row] = this.#newest[bucket];
    this.#newest[bucket] = row + 1;
  }

  /** The bucket's rows that are not removed, oldest first. */
  rows(bucket: number, removed: Uint8Array): number[] {
    const rows: number[] = [];
    const older = this.#older;
    for (let row = (this.#newest[bucket] ?? 0) - 1; row >= 0; row = older[row] - 1) {
      if (removed[row] === 0) rows.push(row);
      else if (rows.length === 0) this.#newest[bucket] = older[row];
      else older[rows[rows.length - 1]] = older[row];
    }
    return rows.reverse();
  }
}
