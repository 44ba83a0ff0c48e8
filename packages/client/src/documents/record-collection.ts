// The calls that documents and connections share. The protocol has each twice, under two names.
import {
  eachItem,
  invalid,
  type Lifetime,
  optionalChoice,
  optionsOf,
  text,
} from "@lantern/core/internal/api";
import type { Plain } from "@lantern/core/internal/wire";
import type { pb } from "@lantern/core/internal/wire-documents";
import type { CallOptions } from "../options.js";
import type { Collection, Page, WriteRecordOptions } from "./collection-types.js";
import { type DocumentCaller, ifMissing, ifUnwritten } from "./document-caller.js";
import {
  type AnyMatch,
  DEFAULT_LIMIT,
  toAttributes,
  toCount,
  toDocWrite,
  toField,
  toFilter,
  toRef,
  toWriteFilter,
} from "./requests.js";
import { seed } from "./seed.js";
import type { Ref } from "./types.js";

/** A connection's messages have all that a document's have, so their types stand for both. */
export interface RecordKind<Item, Input> {
  name: "Doc" | "Connection";
  toWrite(gtype: string, item: Input, shared: Lifetime | undefined): Plain<pb.Doc>;
  fromRecord: (message: pb.Connection) => Item;
}

type Records = Partial<Pick<pb.Docs, "docs"> & Pick<pb.Connections, "connections" | "seekNext">>;

/** In the order of the protocol's enum, after COUNT. */
const FOLDS = ["sum", "avg", "max", "min", "prod"] as const;
const DEFAULT_PAGE_SIZE = 1000;

export function recordCollection<T, Item, Input>(
  { read, write }: DocumentCaller,
  gtype: string,
  kind: RecordKind<Item, Input>,
): Collection<T, Item, Input, AnyMatch> {
  const twin = <Name extends string>(name: Name): Name =>
    name.replace("Connection", kind.name) as Name;
  const ref = (gid: string): Ref => ({ gtype, gid: text("gid", gid) });
  const itemsOf = ({ docs, connections }: Records): Item[] =>
    (connections ?? (docs as unknown as pb.Connection[]) ?? []).map(kind.fromRecord);

  function writeMany(
    verb: "create" | "put",
    items: Iterable<Input>,
    options?: WriteRecordOptions,
  ): Promise<Item[]> {
    return write(twin(`${verb}Connections` as const), options, () => {
      const writes: Plain<pb.Doc>[] = [];
      eachItem("items", items, (item) => writes.push(kind.toWrite(gtype, item, options)));
      const list = kind.name === "Doc" ? "docs" : "connections";
      return { [list]: writes, seekNext: "" } as unknown as Plain<pb.Connections>;
    }).then(itemsOf);
  }

  async function search(options?: AnyMatch): Promise<Page<Item>> {
    const { from, to, ...match } = optionsOf(options);
    const end = from === undefined ? "to" : "from";
    const page: Records = await (kind.name === "Doc" || (from === undefined && to === undefined)
      ? read(twin("searchConnections"), options, () =>
          toFilter(gtype, options, DEFAULT_LIMIT),
        ).catch(ifUnwritten({}))
      : read(end === "from" ? "connectionsFrom" : "connectionsTo", options, () => {
          if ([from, to, match.index].filter((given) => given !== undefined).length > 1) {
            throw invalid("give only one of from, to and index");
          }
          return { ...toFilter(gtype, match, DEFAULT_LIMIT), docRef: toRef(end, options![end]!) };
        }));
    return { items: itemsOf(page), cursor: page.seekNext || undefined };
  }

  async function* scan(options?: AnyMatch & { pageSize?: number }): AsyncIterable<Item> {
    const { limit = Infinity, pageSize = DEFAULT_PAGE_SIZE, ...match } = optionsOf(options);
    const most = Number(toCount("pageSize", pageSize));
    for (let left = limit, { cursor } = match; ;) {
      const page = await search({ ...match, cursor, limit: Math.min(left, most) });
      yield* page.items;
      left -= page.items.length;
      if ((cursor = page.cursor) === undefined || left === 0) return;
    }
  }

  function aggregate(
    options: AnyMatch | undefined,
    what: () => { aggregate: number; field: string },
  ): Promise<number> {
    return read(twin("aggregateConnections"), options, () => ({
      ...what(),
      filter: toFilter(gtype, options),
    })).then(({ value }) => value, ifUnwritten(0));
  }

  return {
    gtype,
    ref,
    search,
    scan,
    get: (gid, options?: CallOptions) =>
      read(twin("getConnection"), options, () => ref(gid)).then(
        kind.fromRecord,
        ifMissing(undefined),
      ),
    has: (gid, options) =>
      read(twin("hasConnection"), options, () => ref(gid)).then(({ value }) => value),
    createMany: (items, options) => writeMany("create", items, options),
    putMany: (items, options) => writeMany("put", items, options),
    seed: (items, options) =>
      seed(
        items,
        (item) => kind.toWrite(gtype, item, options) as Plain<pb.Connection>,
        (part) => write(twin("seedConnections"), options, () => part),
      ),
    edit: (gid, attributes, options) =>
      write(twin("editConnection"), options, () =>
        toDocWrite(gtype, { gid, attributes }, options),
      ).then(kind.fromRecord),
    delete: (gid, options) =>
      write(twin("delConnection"), options, () => ref(gid)).then(() => true, ifMissing(false)),
    exists: (options) =>
      read(twin("existsConnection"), options, () => toFilter(gtype, options)).then(
        ({ value }) => value,
        ifUnwritten(false),
      ),
    count: (options) => aggregate(options, () => ({ aggregate: 0, field: "" })),
    aggregate: (fold, attribute, options) =>
      aggregate(options, () => ({
        aggregate: 1 + FOLDS.indexOf(optionalChoice("the aggregate", fold ?? null, FOLDS)!),
        field: toField("the attribute", attribute),
      })),
    editWhere: (where, changes, options) =>
      write(twin("editConnections"), options, () => ({
        filter: toWriteFilter(gtype, where, options),
        attributes: toAttributes("changes", changes),
      })).then(itemsOf, ifUnwritten([])),
    deleteWhere: (where, options) =>
      write(twin("delConnections"), options, () => toWriteFilter(gtype, where, options)).then(
        () => true,
        ifUnwritten(false),
      ),
  };
}
