import type { Doc, Page } from "@lantern/client";
import { db } from "../data/server.js";
import type { Address } from "../shell/address.js";

const PAGE_SIZE = 50;
const MAX_COLUMNS = 6;

export interface Schema {
  types: string[];
  indexes: { name: string; gtype: string }[];
}

export interface DocumentsQuery {
  /** `*` is every type. */
  gtype: string;
  where: string | undefined;
  index: string | undefined;
  /** An attribute. */
  sort: string | undefined;
  reverse: boolean;
  cursor: string | undefined;
}

export function documentsQueryOf(address: Address): DocumentsQuery {
  return {
    gtype: address.text("type") || "*",
    where: address.text("filter") || undefined,
    index: address.text("index") || undefined,
    sort: address.text("sort") || undefined,
    reverse: address.flag("reverse"),
    cursor: address.text("cursor") || undefined,
  };
}

/** Someone who may not read the rules can still browse by type. */
export async function askSchema(signal: AbortSignal): Promise<Schema> {
  const [{ docs }, rules] = await Promise.all([
    db.gtypes({ signal }),
    db.rules({ signal }).catch(() => undefined),
  ]);
  return { types: docs, indexes: rules?.indexes.filter(({ targetDocs }) => targetDocs) ?? [] };
}

export const askDocuments = (
  { gtype, ...options }: DocumentsQuery,
  signal: AbortSignal,
): Promise<Page<Doc>> => db.docs(gtype).search({ ...options, limit: PAGE_SIZE, signal });

/** The attributes that the most documents have, with a name or a title first. */
export function columnsOf(docs: readonly Doc[]): string[] {
  const counts = new Map<string, number>();
  for (const name of docs.flatMap(({ attributes }) => Object.keys(attributes))) {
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
