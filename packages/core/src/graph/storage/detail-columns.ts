import { NO_ATTRIBUTES } from "../elements.js";

/** The optional fields of a table's records. A field takes no room until some record has it. */
export class DetailColumns<R extends object> {
  readonly #fields: readonly (keyof R)[];
  readonly #columns = new Map<keyof R, R[keyof R][]>();

  constructor(fields: readonly (keyof R)[]) {
    this.#fields = fields;
  }

  get<Field extends keyof R>(row: number, field: Field): R[Field] | undefined {
    return this.#columns.get(field)?.[row] as R[Field] | undefined;
  }

  write(row: number, record: R): void {
    for (const field of this.#fields) {
      const value = record[field];
      let column = this.#columns.get(field);
      if (column === undefined) {
        if (value === undefined || value === NO_ATTRIBUTES) continue;
        this.#columns.set(field, (column = []));
      }
      column[row] = value;
    }
  }

  /** Adds the row's fields to `record`, and returns it. */
  read(row: number, record: R): R {
    if (this.#columns.size === 0) return record;
    for (const [field, column] of this.#columns) {
      if (column[row] !== undefined) record[field] = column[row];
    }
    return record;
  }

  /** A copy in which row i is what `rows[i]` was. */
  select(rows: readonly number[]): DetailColumns<R> {
    const copy = new DetailColumns<R>(this.#fields);
    for (const [field, column] of this.#columns) {
      copy.#columns.set(
        field,
        rows.map((row) => column[row]),
      );
    }
    return copy;
  }
}
