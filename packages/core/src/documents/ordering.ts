// The order of a search's results, and the `seek` that names a place in it.
import { invalid, mustBe, optionalText } from "../api/arguments.js";
import { quote } from "../quote.js";
import { fromBase64, fromUtf8, toBase64Url, toUtf8 } from "../encodings.js";
import { compareRefs, compareText } from "./state/refs.js";
import type { Doc, Json, Ref } from "./types.js";

/** The rank of a value's type, and what orders the values of that type. */
export type SortKey = [rank: number, value: number | string];

export interface Place extends Ref {
  /** Absent in the order of gtype and gid. */
  key?: SortKey;
}

const TOKEN_MARK = "~";
const ATTRIBUTES = "attributes.";

/** Reads `attributes.KEY`, in which KEY is one top-level name, dots and all. */
export function attributeReader(name: string, path: string): (item: Doc) => Json | undefined {
  if (!path.startsWith(ATTRIBUTES) || path === ATTRIBUTES) {
    throw mustBe(name, `${name === "sort" ? "ref.gid, ref.gtype or " : ""}attributes.KEY`, path);
  }
  const key = path.slice(ATTRIBUTES.length);
  return ({ attributes }) => (Object.hasOwn(attributes, key) ? attributes[key] : undefined);
}

/** `undefined` if no sort is asked for. */
export function sortKeyReader(sort: string | undefined): ((item: Doc) => SortKey) | undefined {
  const path = optionalText("sort", sort);
  if (path === "") return undefined;
  if (path === "ref.gid") return ({ ref }) => sortKeyOf(ref.gid);
  if (path === "ref.gtype") return ({ ref }) => sortKeyOf(ref.gtype);
  const read = attributeReader("sort", path);
  return (item) => sortKeyOf(read(item));
}

function sortKeyOf(value: Json | undefined): SortKey {
  if (value === undefined) return [0, 0];
  if (value === null) return [1, 0];
  if (typeof value === "boolean") return [2, Number(value)];
  if (typeof value === "number") return [3, value];
  return typeof value === "string" ? [4, value] : [5, JSON.stringify(value)];
}

export function compareSortKeys([rankA, a]: SortKey, [rankB, b]: SortKey): number {
  if (rankA !== rankB) return rankA - rankB;
  return typeof a === "number" ? a - (b as number) : compareText(a, b as string);
}

export function comparePlaces(a: Place, b: Place): number {
  return compareSortKeys(a.key!, b.key!) || compareRefs(a, b);
}

/** For an order in which a gid alone does not name a place. */
export function toToken({ gtype, gid, key }: Place): string {
  const json = JSON.stringify([gtype, gid, ...(key ?? [])]);
  return TOKEN_MARK + toBase64Url(toUtf8(json)).replaceAll("=", "");
}

export function fromToken(token: string, isSorted: boolean): Place {
  const [gtype, gid, rank, value] = partsOf(token);
  if (typeof gtype === "string" && typeof gid === "string") {
    if (!isSorted && rank === undefined) return { gtype, gid };
    if (isSorted && typeof rank === "number" && typeof value === (rank > 3 ? "string" : "number")) {
      return { gtype, gid, key: [rank, value as string | number] };
    }
  }
  const why = "with a sort or the gtype *, it must be the seek_next of the page before";
  throw invalid(`cannot seek to ${quote(token)}: ${why}`);
}

function partsOf(token: string): unknown[] {
  try {
    const parts: unknown = JSON.parse(fromUtf8(fromBase64(token.slice(TOKEN_MARK.length))));
    return token.startsWith(TOKEN_MARK) && Array.isArray(parts) ? parts : [];
  } catch {
    return [];
  }
}
