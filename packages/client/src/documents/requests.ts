// From the caller's arguments to the protocol's messages. Ranges and limits are the server's job.
import {
  expiresAtMsOf,
  flag,
  invalid,
  jsonText,
  type Lifetime,
  lifetimeOf,
  mustBe,
  optionalChoice,
  optionalCount,
  optionalText,
  optionsOf,
  text,
  ttlMsOf,
} from "@lantern/core/internal/api";
import type { Plain } from "@lantern/core/internal/wire";
import type { pb } from "@lantern/core/internal/wire-documents";
import type {
  ConnectionInput,
  ConnectWhereInput,
  DocInput,
  DocOrRef,
  EndOptions,
  MatchOptions,
  TraverseOptions,
} from "./collection-types.js";
import type { Attributes, Ref } from "./types.js";

type Timestamp = NonNullable<Plain<pb.Doc>["expiresAt"]>;
export type AnyMatch = Omit<MatchOptions, "sort"> & { sort?: string } & EndOptions;

export const DEFAULT_LIMIT = 100;
const ALGORITHMS = ["bfs", "dfs"] as const;
/** What a Timestamp can hold: the years 1 to 9999. */
const [MIN_TIME_MS, MAX_TIME_MS] = [-62_135_596_800_000, 253_402_300_799_999];
/** `JSON.stringify` escapes a surrogate only if it stands alone. */
const LONE_SURROGATE = /(?<!\\)(?:\\\\)*\\ud[89a-f]/;

/** A copy. It refuses whatever would not come back as it went in. */
export function toAttributes(name: string, given: unknown): Attributes {
  if (typeof given !== "object" || given === null || Array.isArray(given)) {
    throw mustBe(name, "an object", given);
  }
  const json = jsonText(given, name);
  if (LONE_SURROGATE.test(json))
    throw invalid(`each string in ${name} must be well-formed Unicode`);
  return JSON.parse(json) as Attributes;
}

export function toTimestamp(givenMs: number | undefined): Timestamp | undefined {
  if (givenMs === undefined) return undefined;
  const timeMs = Math.min(MAX_TIME_MS, Math.max(MIN_TIME_MS, Math.ceil(givenMs)));
  const seconds = Math.floor(timeMs / 1000);
  return { seconds: BigInt(seconds), nanos: (timeMs - 1000 * seconds) * 1e6 };
}

export function toRef(name: string, given: DocOrRef): Ref {
  if (typeof given !== "object" || given === null)
    throw mustBe(name, "a document or its ref", given);
  const ref = "ref" in given ? given.ref : given;
  return { gtype: text(`${name}.gtype`, ref?.gtype), gid: text(`${name}.gid`, ref?.gid) };
}

export function toDocWrite(
  gtype: string,
  item: DocInput<unknown>,
  shared: Lifetime | undefined,
): Plain<pb.Doc> {
  const lifetime = lifetimeOf(item, optionsOf(shared));
  const [ttlMs, expiresAtMs] = [ttlMsOf(lifetime), expiresAtMsOf(lifetime)];
  if (ttlMs !== undefined && expiresAtMs !== undefined)
    throw invalid("give a TTL or expiresAt, not both");
  return {
    ref: { gtype, gid: optionalText("gid", item.gid) },
    attributes: toAttributes("attributes", item.attributes === undefined ? {} : item.attributes),
    ...(expiresAtMs === Infinity
      ? { ttlMs: Infinity }
      : { ttlMs, expiresAt: toTimestamp(expiresAtMs) }),
  };
}

export function toConnectionWrite(
  gtype: string,
  item: ConnectionInput<unknown>,
  shared: Lifetime | undefined,
): Plain<pb.Connection> {
  if (typeof item !== "object" || item === null) throw mustBe("a connection", "an object", item);
  const ends = { from: toRef("from", item.from), to: toRef("to", item.to) };
  return { ...toDocWrite(gtype, item, shared), ...ends, directed: flag("directed", item.directed) };
}

export function toFilter(
  gtype: string,
  given: AnyMatch | undefined,
  defaultLimit: number = Infinity,
): Plain<pb.Filter> {
  const { where, index, sort, reverse, limit = defaultLimit, cursor, from, to } = optionsOf(given);
  // Left unsaid, this would have deleteWhere reach further than was meant.
  if (from !== undefined || to !== undefined)
    throw invalid("from and to are only for a search or scan of connections");
  return {
    gtype,
    expression: optionalText("where", where),
    index: optionalText("index", index),
    sort: toSort(sort),
    reverse: flag("reverse", reverse),
    limit: toCount("limit", limit),
    seek: optionalText("cursor", cursor),
  };
}

/** An empty `where` is more likely a slip than a wish to write to every record. */
export function toWriteFilter(
  gtype: string,
  where: string,
  options: AnyMatch | undefined,
): Plain<pb.Filter> {
  if (text("where", where).trim() === "")
    throw invalid('where is empty: to match everything, give "true"');
  return toFilter(gtype, { ...optionsOf(options), where });
}

export function toConnectFilter(
  filter: Plain<pb.Filter>,
  connection: ConnectWhereInput<unknown>,
): Plain<pb.SearchConnectFilter> {
  if (typeof connection !== "object" || connection === null)
    throw mustBe("the connection", "an object", connection);
  const { gtype, from, attributes = {}, directed } = connection;
  return {
    filter,
    gtype: text("gtype", gtype),
    from: from === undefined ? undefined : toRef("from", from),
    attributes: toAttributes("attributes", attributes),
    directed: flag("directed", directed),
  };
}

export function toTraverseFilter(
  root: Ref,
  given: TraverseOptions | undefined,
): Plain<pb.TraverseFilter> {
  const { where, follow, sort, reverse, algorithm, ...bounds } = optionsOf(given);
  const { limit = DEFAULT_LIMIT, maxDepth = 1, maxHops = Infinity } = bounds;
  return {
    root,
    docExpression: optionalText("where", where),
    connectionExpression: optionalText("follow", follow),
    sort: toSort(sort),
    reverse: flag("reverse", reverse),
    algorithm: ALGORITHMS.indexOf(optionalChoice("algorithm", algorithm, ALGORITHMS) ?? "bfs"),
    limit: toCount("limit", limit),
    maxDepth: toCount("maxDepth", maxDepth),
    maxHops: toCount("maxHops", maxHops),
  };
}

export function toField(name: string, attribute: string): string {
  return `attributes.${text(name, attribute)}`;
}

export function toCount(name: string, count: number): bigint {
  if (!(count >= 1)) throw mustBe(name, "a whole number, 1 or more", count);
  return BigInt(optionalCount(name, count)!);
}

function toSort(attribute: string | undefined): string {
  return attribute === undefined ? "" : toField("sort", attribute);
}
