import { inItem, mustBe, optionalText, required } from "../api/arguments.js";
import { LanternError } from "../lantern-error.js";
import { quote } from "../quote.js";
import { checkItemCount } from "../store/checks.js";
import { aggregate } from "./aggregate.js";
import { ANY_TYPE, checkName, checkRef } from "./checks.js";
import type { WriteMode } from "./draft.js";
import { findOrFail, findRecord, tableOf } from "./find-record.js";
import { scanPacer } from "./scan-pacer.js";
import { itemOf } from "./record-views.js";
import { Search } from "./search.js";
import { type Source, typeSource } from "./sources.js";
import type { AnyRecord, RecordKind } from "./state/records.js";
import { compareText, refOf } from "./state/refs.js";
import type * as api from "./types.js";
import type { Workspace } from "./workspace.js";

/** All the documents, or all the connections. A call that writes several writes all or none. */
export class Records<Item extends api.Doc, Input extends api.DocInput> {
  readonly #workspace: Workspace;
  readonly #kind: RecordKind;

  constructor(workspace: Workspace, kind: RecordKind) {
    this.#workspace = workspace;
    this.#kind = kind;
  }

  get(ref: api.Ref): Item | undefined {
    const record = findRecord(this.#workspace.store, this.#kind, checkRef("ref", ref));
    return record && (itemOf(record) as Item);
  }

  has(ref: api.Ref): boolean {
    return findRecord(this.#workspace.store, this.#kind, checkRef("ref", ref)) !== undefined;
  }

  /** Every gtype that was ever written, in order. */
  types(): string[] {
    return [...(tableOf(this.#workspace.store, this.#kind)?.types.keys() ?? [])].sort(compareText);
  }

  /** Fails with NOT_FOUND for an unknown index, or a gtype that was never written. */
  async search(filter: api.Filter, options: api.ReadOptions = {}): Promise<api.Page<Item>> {
    return this.#searchFor(filter, options).page(await this.#sourceOf(filter, options));
  }

  async exists(
    filter: Omit<api.Filter, "limit" | "sort">,
    options?: api.ReadOptions,
  ): Promise<boolean> {
    return (await this.aggregate({ ...filter, limit: 1, sort: "" }, "count", "", options)) > 0;
  }

  /** Over one page of the search. `field` is `attributes.KEY`, and a count needs none. */
  async aggregate(
    filter: api.Filter,
    kind: api.Aggregate,
    field: string = "",
    options: api.ReadOptions = {},
  ): Promise<number> {
    return aggregate(
      this.#searchFor(filter, options),
      await this.#sourceOf(filter, options),
      kind,
      field,
    );
  }

  /** Fails if any of them exists. */
  create(inputs: readonly Input[], options?: api.WriteOptions<Item[]>): Promise<Item[]> {
    return this.#writeAll("create", inputs, options);
  }

  /** Makes each, or replaces it whole. */
  put(inputs: readonly Input[], options?: api.WriteOptions<Item[]>): Promise<Item[]> {
    return this.#writeAll("put", inputs, options);
  }

  /** Overwrites the top-level attributes that are given. Fails if any of them is missing. */
  edit(edits: readonly api.DocInput[], options?: api.WriteOptions<Item[]>): Promise<Item[]> {
    return this.#writeAll("edit", edits, options);
  }

  /** Edits one page of the search. */
  editMatches(
    filter: api.Filter,
    attributes: api.Attributes,
    options: api.WriteOptions<api.Page<Item>> = {},
  ): Promise<api.Page<Item>> {
    return this.#workspace.write(options, (draft) =>
      this.mapMatches(
        filter,
        options,
        (record) =>
          draft.write(this.#kind, "edit", { ref: refOf(record), attributes }, record) as Item,
      ),
    );
  }

  /** A document takes its connections with it. Fails with NOT_FOUND if it is missing. */
  delete(ref: api.Ref, options: api.WriteOptions<void> = {}): Promise<void> {
    const { store } = this.#workspace;
    return this.#workspace.write(options, (draft) =>
      draft.delete(this.#kind, findOrFail(store, this.#kind, checkRef("ref", ref))),
    );
  }

  /** Deletes one page of the search, and returns how many that was. */
  deleteMatches(filter: api.Filter, options: api.WriteOptions<number> = {}): Promise<number> {
    return this.#workspace.write(options, async (draft) => {
      const page = await this.mapMatches(filter, options, (record) =>
        draft.delete(this.#kind, record),
      );
      return page.items.length;
    });
  }

  /** @internal */
  async mapMatches<T>(
    filter: api.Filter,
    options: api.ReadOptions,
    map: (record: AnyRecord) => T,
  ): Promise<api.Page<T>> {
    const { items, seekNext } = await this.#searchFor(filter, options).records(
      await this.#sourceOf(filter, options),
    );
    return { items: await mapInSlices(items, options, map), seekNext };
  }

  #writeAll(
    mode: WriteMode,
    inputs: readonly api.DocInput[],
    options: api.WriteOptions<Item[]> = {},
  ): Promise<Item[]> {
    return this.#workspace.write(options, (draft) => {
      if (!Array.isArray(inputs)) throw mustBe(`the ${this.#kind}s`, "an array", inputs);
      checkItemCount(`${this.#kind}s`, inputs.length, this.#workspace.store.limits);
      return mapInSlices(inputs as api.DocInput[], options, (input, index) => {
        try {
          return draft.write(this.#kind, mode, required("it", input)) as Item;
        } catch (error) {
          throw inputs.length > 1 ? inItem(index, error) : error;
        }
      });
    });
  }

  #searchFor(filter: api.Filter, options: api.ReadOptions): Search {
    return new Search(this.#workspace.store, required("filter", filter), options);
  }

  async #sourceOf(filter: api.Filter, options: api.ReadOptions): Promise<Source> {
    const { store, indexes } = this.#workspace;
    if (optionalText("index", filter.index) !== "") {
      const { members, rule } = await indexes.named(this.#kind, filter.index!, options);
      return typeSource(members.view(), rule.gtype);
    }
    const gtype = checkName("gtype", filter.gtype);
    const table = tableOf(store, this.#kind);
    if (gtype !== ANY_TYPE && !table?.types.has(gtype)) {
      throw new LanternError(
        "NOT_FOUND",
        `no ${this.#kind} has ever had the gtype ${quote(gtype)}`,
      );
    }
    return table === undefined ? { gtype, scan: () => [] } : typeSource(table.byRef.view(), gtype);
  }
}

async function mapInSlices<T, U>(
  items: readonly T[],
  options: api.ReadOptions,
  map: (item: T, index: number) => U,
): Promise<U[]> {
  const pacer = scanPacer(options);
  const results: U[] = [];
  for (const item of items) {
    if (pacer.isDue) await pacer.rest();
    results.push(map(item, results.length));
  }
  return results;
}
