import type { Aggregate, Attributes, Ref } from "@lantern/core/documents";
import type { Lifetime } from "@lantern/core/internal/types";
import type { CallOptions } from "../options.js";

export type { Aggregate } from "@lantern/core/documents";

/** What documents and connections both have. */
export interface StoredRecord<T = Attributes> {
  ref: Ref;
  attributes: T;
  /** `null` if it never expires. */
  expiresAt: Date | null;
}

export interface Doc<T = Attributes> extends StoredRecord<T> {
  /** Its vertex, for the graph's verbs. */
  key: string;
}

export interface Connection<T = Attributes> extends StoredRecord<T> {
  from: Ref;
  to: Ref;
  directed: boolean;
}

/** A document, or its ref. */
export type DocOrRef = Ref | { ref: Ref };

/** With no lifetime, a create or a put never expires, and an edit leaves the expiry alone. */
export interface WriteRecordOptions extends Lifetime, CallOptions {}

export interface DocInput<T = Attributes> extends Lifetime {
  /** A put needs one. A create makes a KSUID by default. */
  gid?: string;
  attributes?: T;
}

export interface ConnectionInput<T = Attributes> extends DocInput<T> {
  from: DocOrRef;
  to: DocOrRef;
  /** Default: false, so that it is found and followed from both ends. */
  directed?: boolean;
}

/** The connection that `connectWhere` makes to each match. */
export interface ConnectWhereInput<T = Attributes> {
  gtype: string;
  /** Default: the caller's own document. */
  from?: DocOrRef;
  attributes?: T;
  /** Default: false. */
  directed?: boolean;
}

export interface MatchOptions<T = Attributes> extends CallOptions {
  /** CEL, such as `this.attributes.price > 100`. Default: everything matches. */
  where?: string;
  /** Reads this index in place of the gtype. */
  index?: string;
  /** The attribute to order by. Default: the gid. */
  sort?: keyof T & string;
  reverse?: boolean;
  /** The most matches to take. Default: 100 for `search`, and otherwise all. */
  limit?: number;
  /** The `cursor` of the page before. */
  cursor?: string;
}

/** Give at most one of these, and then no index. Both find an undirected connection. */
export interface EndOptions {
  from?: DocOrRef;
  to?: DocOrRef;
}

export interface Page<Item> {
  items: Item[];
  /** `undefined` after the last page. A page before the last may be followed by an empty one. */
  cursor: string | undefined;
}

/** What both kinds of collection do. A call that writes several records writes all or none. */
export interface Collection<T, Item, Input, SearchOptions> {
  readonly gtype: string;
  ref(gid: string): Ref;
  get(gid: string, options?: CallOptions): Promise<Item | undefined>;
  has(gid: string, options?: CallOptions): Promise<boolean>;
  /** The options' lifetime is for the items that give none. */
  createMany(items: Iterable<Input>, options?: WriteRecordOptions): Promise<Item[]>;
  putMany(items: Iterable<Input & { gid: string }>, options?: WriteRecordOptions): Promise<Item[]>;
  /**
   * Puts any number of items, in order, and says how many. Documents get no `created` or `edited`
   * connections. It is not atomic: if an item is refused, exactly those before it are stored. A
   * timeout covers each thousand.
   */
  seed(
    items: Iterable<Input & { gid: string }> | AsyncIterable<Input & { gid: string }>,
    options?: WriteRecordOptions,
  ): Promise<number>;
  /** Overwrites the top-level attributes that are given. It is NOT_FOUND if the record is missing. */
  edit(gid: string, changes: Partial<T>, options?: WriteRecordOptions): Promise<Item>;
  /** Says whether it was there. A document takes its connections and edges with it. */
  delete(gid: string, options?: CallOptions): Promise<boolean>;
  /** One page of matches. */
  search(options?: SearchOptions): Promise<Page<Item>>;
  /** Every match, fetched in pages of `pageSize` (1,000). A timeout covers each page. */
  scan(options?: SearchOptions & { pageSize?: number }): AsyncIterable<Item>;
  /** Whether anything matches. It stops at the first that does. */
  exists(options?: Omit<MatchOptions<T>, "sort" | "limit" | "cursor">): Promise<boolean>;
  count(options?: MatchOptions<T>): Promise<number>;
  /** Skips values that are not numbers, and gives 0 if none is left. */
  aggregate(
    kind: Exclude<Aggregate, "count">,
    attribute: keyof T & string,
    options?: MatchOptions<T>,
  ): Promise<number>;
  /** `where` is CEL, and `"true"` matches everything. */
  editWhere(
    where: string,
    changes: Partial<T>,
    options?: Omit<MatchOptions<T>, "where">,
  ): Promise<Item[]>;
  /** Says whether anything matched. */
  deleteWhere(where: string, options?: Omit<MatchOptions<T>, "where">): Promise<boolean>;
}

export interface DocCollection<T = Attributes> extends Collection<
  T,
  Doc<T>,
  DocInput<T>,
  MatchOptions<T>
> {
  /** Fails if the gid is taken. Without one, it makes a KSUID. */
  create(attributes: T, options?: WriteRecordOptions & { gid?: string }): Promise<Doc<T>>;
  /** Creates it, or replaces it whole. */
  put(gid: string, attributes: T, options?: WriteRecordOptions): Promise<Doc<T>>;
  /** Creates a connection to each match, all or none. It does not look for one that is there already. */
  connectWhere<C extends object = Attributes>(
    where: string,
    connection: ConnectWhereInput<C>,
    options?: Omit<MatchOptions<T>, "where">,
  ): Promise<Connection<C>[]>;
  /** Walks the connections from a document, which comes first, and visits each document once. */
  traverse<Found extends object = Attributes>(
    gid: string,
    options?: TraverseOptions,
  ): Promise<Traversal<Found>[]>;
}

export interface ConnectionCollection<T = Attributes> extends Collection<
  T,
  Connection<T>,
  ConnectionInput<T>,
  MatchOptions<T> & EndOptions
> {
  /** Both ends must exist. */
  create(connection: ConnectionInput<T>, options?: WriteRecordOptions): Promise<Connection<T>>;
  put(
    connection: ConnectionInput<T> & { gid: string },
    options?: WriteRecordOptions,
  ): Promise<Connection<T>>;
}

export interface TraverseOptions extends CallOptions {
  /** CEL on a document. It filters the results, and does not stop the walk. */
  where?: string;
  /** CEL on a connection, such as `this.ref.gtype == 'fits'`. Default: all are followed. */
  follow?: string;
  /** The longest path from the root. Default: 1. */
  maxDepth?: number;
  /** How many documents to visit besides the root. Default: all. */
  maxHops?: number;
  /** The most results. Default: 100. */
  limit?: number;
  /** The attribute to order by. Default: the order in which they were found. */
  sort?: string;
  /** Follows connections backwards. */
  reverse?: boolean;
  /** Default: `"bfs"`. */
  algorithm?: "bfs" | "dfs";
}

export interface Traversal<T = Attributes> {
  doc: Doc<T>;
  /** From the root, without the document itself. */
  path: Ref[];
  depth: number;
  /** How many documents were found before it. */
  hops: number;
}
