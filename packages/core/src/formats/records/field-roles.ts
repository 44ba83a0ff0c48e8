import type { Fields } from "../batches.js";
import { findColumns, plainName, type Role } from "../columns.js";
import { MAX_FIELD_NAMES, pastLimit } from "../limits.js";
import type { Reading } from "../reading.js";
import type { Cells, ColumnNames } from "../row-builder.js";

/** Treats the field names seen in records of one kind as the header of a table. */
export class FieldRoles {
  columnNames: ColumnNames = {};
  readonly #roles: readonly Role[];
  readonly #reading: Reading;
  readonly #roleOfName = new Map<string, Role | undefined>();

  constructor(roles: readonly Role[], reading: Reading) {
    this.#roles = roles;
    this.#reading = reading;
  }

  get names(): string[] {
    return [...this.#roleOfName.keys()];
  }

  get namesWithoutRole(): string[] {
    return this.names.filter((name) => this.#roleOfName.get(name) === undefined);
  }

  learn(records: Iterable<Fields>): void {
    const roleOfName = this.#roleOfName;
    const known = roleOfName.size;
    for (const record of records) {
      for (const name in record) if (!roleOfName.has(name)) roleOfName.set(name, undefined);
      if (roleOfName.size > MAX_FIELD_NAMES) {
        throw pastLimit(`the records have more than ${MAX_FIELD_NAMES} differently named fields`);
      }
    }
    if (roleOfName.size === known) return;
    const { names } = this;
    const found = Object.entries(findColumns(names, this.#roles, this.#reading));
    for (const name of names) roleOfName.set(name, undefined);
    for (const [role, index] of found) roleOfName.set(names[index], role as Role);
    this.columnNames = Object.fromEntries(found.map(([role, index]) => [role, names[index]]));
  }

  /** Sorts the fields of a record that has been learnt. */
  pick(record: Fields, keepsRest: boolean): Cells {
    const cells: Cells = {};
    const rest: [string, unknown][] = [];
    for (const name in record) {
      const role = this.#roleOfName.get(name);
      if (role !== undefined) cells[role] = record[name];
      else if (keepsRest) rest.push([name, record[name]]);
    }
    if (rest.length > 0) cells.rest = Object.fromEntries(rest);
    // As in the store's own answers.
    if (cells.expires === null && plainName(this.columnNames.expires ?? "") === "expiresat") {
      cells.expires = "never";
    }
    return cells;
  }
}
