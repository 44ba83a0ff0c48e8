import type { Json } from "@lantern/client";
import { callJson } from "../data/post.js";
import type { Address } from "../shell/address.js";

export const PAGE_SIZE = 50;
const MAX_COLUMNS = 6;

export interface Doc {
  ref: { gtype: string; gid: string };
  attributes?: Record<string, Json>;
  expiresAt?: string;
}

export interface Schema {
  docTypes?: string[];
  indexes?: { indexes?: { name: string; gtype: string; targetDocs?: boolean }[] };
}

/** An `api.Filter`, less its limit. */
export interface DocumentsQuery {
  /** `*` is every type. */
  gtype: string;
  expression: string;
  index: string;
  sort: string;
  reverse: boolean;
  seek: string;
}

export function documentsQueryOf(address: Address): DocumentsQuery {
  return {
    gtype: address.text("type") || "*",
    expression: address.text("filter"),
    index: address.text("index"),
    sort: address.text("sort"),
    reverse: address.flag("reverse"),
    seek: address.text("seek"),
  };
}

export const askSchema = (signal: AbortSignal): Promise<Schema> =>
  callJson("api.DatabaseService/GetSchema", {}, signal);

export const askDocuments = (
  query: DocumentsQuery,
  signal: AbortSignal,
): Promise<{ docs?: Doc[]; seekNext?: string }> =>
  callJson("api.DatabaseService/SearchDocs", { ...query, limit: PAGE_SIZE }, signal);

export const vertexKeyOf = ({ ref }: Doc): string =>
  `${ref.gtype.replace(/[%:]/g, encodeURIComponent)}:${ref.gid}`;

/** The attributes that the most documents have, with a name or a title first. */
export function columnsOf(docs: readonly Doc[]): string[] {
  const counts = new Map<string, number>();
  for (const name of docs.flatMap(({ attributes = {} }) => Object.keys(attributes))) {
    counts.set(name, (counts.get(name) ?? 0) + 1);
  }
  const rank = (name: string): number =>
    counts.get(name)! + (/^(name|title)$/.test(name) ? 0.5 : 0);
  return [...counts.keys()]
    .sort()
    .sort((a, b) => rank(b) - rank(a))
    .slice(0, MAX_COLUMNS);
}

/** A filter that this document passes, to show what one looks like. */
export function exampleFilter(doc: Doc | undefined): string {
  for (const [name, value] of Object.entries(doc?.attributes ?? {})) {
    if (!/^[a-z_]\w*$/i.test(name) || typeof value === "object") continue;
    const comparison = typeof value === "number" ? ">=" : "==";
    return `this.attributes.${name} ${comparison} ${JSON.stringify(value)}`.slice(0, 100);
  }
  return "this.attributes.price > 100";
}
