// Finds the rows of a table that are due, for half a byte a row.
//
// It is a 16-way min-heap laid over row numbers: a cell on level 0 covers 16 neighbouring rows,
// and a cell above covers 16 cells. A heap or wheel of the rows themselves would cost 8 bytes a
// row or more, and need telling about every delete and renewal.
//
// Invariant: a cell is no later than any deadline beneath it. It may be earlier, after a delete
// or a renewal; the visit that this causes finds nothing and corrects it.

const FAN_BITS = 4;
const FAN = 2 ** FAN_BITS;
/** Seven levels leave fewer than 16 cells on top for 2^31 rows. */
const LEVELS = 7;
const GROWTH = 1.25;

/** Work left in one slice of the sweep. A unit is about what freeing one edge costs. */
export interface Budget {
  units: number;
}

export interface Expiring {
  /** `Infinity` for a row that is not in use. */
  deadlineOf(row: number): number;
  /** Frees the row, or leaves it for the next slice. Takes what it costs from the budget. */
  expire(row: number, budget: Budget): void;
}

export class DeadlineIndex {
  /** Nothing is due before this. */
  earliest = Infinity;
  readonly #levels: Float64Array[] = Array.from({ length: LEVELS }, () =>
    new Float64Array(FAN).fill(Infinity),
  );

  /** Must be called whenever a row gets a deadline, or an earlier one. */
  note(row: number, deadline: number): void {
    let cell = row;
    for (let level = 0; level < LEVELS; level++) {
      cell >>>= FAN_BITS;
      if (cell >= this.#levels[level].length) this.#grow(level, cell);
      const cells = this.#levels[level];
      if (cells[cell] <= deadline) return;
      cells[cell] = deadline;
    }
    if (deadline < this.earliest) this.earliest = deadline;
  }

  /** Expires rows due at `timeMs` until the budget is spent. `expire` must not call `note`. */
  expire(timeMs: number, table: Expiring, budget: Budget): void {
    if (this.earliest > timeMs) return;
    this.earliest = this.#visitCells(LEVELS - 1, 0, timeMs, table, budget);
  }

  /** Rows that include all those due at `timeMs`, or `undefined` if they are over `maxRows`. */
  suspects(timeMs: number, maxRows: number): number[] | undefined {
    let below = Array.from({ length: FAN }, (_, cell) => cell);
    for (let level = LEVELS - 1; level >= 0; level--) {
      const due = below.filter((cell) => this.#levels[level][cell] <= timeMs);
      if (due.length * FAN > maxRows) return undefined;
      below = [];
      for (const cell of due)
        for (let child = 0; child < FAN; child++) below.push(cell * FAN + child);
    }
    return below;
  }

  #visitCells(
    level: number,
    first: number,
    timeMs: number,
    table: Expiring,
    budget: Budget,
  ): number {
    const cells = this.#levels[level];
    let earliest = Infinity;
    for (let cell = first; cell < first + FAN; cell++) {
      if (cells[cell] <= timeMs && budget.units > 0) {
        cells[cell] =
          level === 0
            ? visitRows(cell * FAN, timeMs, table, budget)
            : this.#visitCells(level - 1, cell * FAN, timeMs, table, budget);
      }
      if (cells[cell] < earliest) earliest = cells[cell];
    }
    return earliest;
  }

  #grow(level: number, cell: number): void {
    const cells = this.#levels[level];
    const length = FAN * Math.ceil((GROWTH * (cell + 1)) / FAN);
    this.#levels[level] = new Float64Array(length).fill(Infinity, cells.length);
    this.#levels[level].set(cells);
  }
}

function visitRows(first: number, timeMs: number, table: Expiring, budget: Budget): number {
  let earliest = Infinity;
  for (let row = first; row < first + FAN; row++) {
    let deadline = table.deadlineOf(row);
    if (deadline <= timeMs && budget.units > 0) {
      table.expire(row, budget);
      deadline = table.deadlineOf(row);
    }
    if (deadline < earliest) earliest = deadline;
  }
  budget.units--;
  return earliest;
}
