import { quote } from "../../quote.js";
import type { Ref } from "../types.js";

/** In the order of their UTF-8 bytes, which `<` does not give beyond U+FFFF. */
export function compareText(a: string, b: string): number {
  if (a === b) return 0;
  const length = Math.min(a.length, b.length);
  for (let index = 0; index < length; index++) {
    const left = a.charCodeAt(index);
    const right = b.charCodeAt(index);
    if (left !== right) return rank(left) - rank(right);
  }
  return a.length - b.length;
}

function rank(unit: number): number {
  return unit >= 0xd800 && unit < 0xe000 ? unit + 0x2800 : unit;
}

/** A small integer from the start of a text. Where those of two texts differ, they give their order. */
export function orderOf(text: string): number {
  let order = 0;
  for (let index = 0; index < 4 && index < text.length; index++) {
    const unit = Math.min(text.charCodeAt(index), 0x7f);
    order |= unit << (21 - 7 * index);
    if (unit === 0x7f) break;
  }
  return order;
}

export function compareRefs(a: Ref, b: Ref): number {
  return compareText(a.gtype, b.gtype) || compareText(a.gid, b.gid);
}

/** Only the two names, whatever else the object holds. */
export function refOf({ gtype, gid }: Ref): Ref {
  return { gtype, gid };
}

/** The key of a document's vertex: `gtype:gid`, with any `%` or `:` in the gtype escaped. */
export function vertexKeyOf({ gtype, gid }: Ref): string {
  if (!gtype.includes("%") && !gtype.includes(":")) return `${gtype}:${gid}`;
  return `${gtype.replace(/[%:]/g, (sign) => (sign === "%" ? "%25" : "%3A"))}:${gid}`;
}

/** The document that would have this key, if any could. */
export function refOfVertexKey(key: string): Ref | undefined {
  const colon = key.indexOf(":");
  if (colon < 1) return undefined;
  const prefix = key.slice(0, colon);
  const gid = key.slice(colon + 1);
  if (!prefix.includes("%")) return { gtype: prefix, gid };
  const ref = { gtype: prefix.replace(/%25|%3A/g, decodeURIComponent), gid };
  return vertexKeyOf(ref) === key ? ref : undefined;
}

export function quoteRef({ gtype, gid }: Ref): string {
  return `${quote(gtype)}/${quote(gid)}`;
}
