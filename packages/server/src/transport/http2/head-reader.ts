// Turns one connection's header blocks into requests, by the rules of RFC 9113, section 8.
//
// A client's calls mostly have the very same block. One that did not change HPACK's table is kept
// with its result, which is then shared by every request that repeats it, and must not be changed.
import type { IncomingHttpHeaders } from "node:http2";
import type { Field } from "./hpack/field.js";
import { FieldDecoder } from "./hpack/field-decoder.js";

export interface RequestHead {
  readonly verb: string;
  readonly target: string;
  readonly headers: IncomingHttpHeaders;
  /** NaN if it is not declared. */
  readonly contentLength: number;
}

export type HeadResult = RequestHead | "malformed" | "too large";
export type TrailersResult = "valid" | "malformed" | "a request";

/** A path may have any byte but a space or a control, since clients do not all escape UTF-8. */
const PSEUDO_HEADERS = new Map([
  [":method", /^[\w!#$%&'*+.^`|~-]+$/],
  [":scheme", /^[a-z][a-z\d+.-]*$/i],
  [":authority", /^[^@]*$/],
  [":path", /^(\*|\/[!-~\x80-\xff]*)$/],
]);
const HTTP1_ONLY = new Set([
  "connection",
  "keep-alive",
  "proxy-connection",
  "transfer-encoding",
  "upgrade",
]);
const MAX_KEPT_BLOCKS = 8;
const MAX_KEPT_FIELD_BYTES = 4096;

export class HeadReader {
  readonly #decoder = new FieldDecoder();
  #kept: { block: Uint8Array; head: RequestHead }[] = [];

  readHead(bytes: Buffer, start: number, end: number): HeadResult {
    for (const { block, head } of this.#kept) if (isSame(block, bytes, start, end)) return head;
    const { tableVersion } = this.#decoder;
    const fields = this.#decode(bytes, start, end);
    if (fields === undefined) return "too large";
    const head = toRequestHead(fields);
    if (head === undefined) return "malformed";
    const sizeBytes = fields.reduce((sum, field) => sum + field.sizeBytes, 0);
    if (tableVersion === this.#decoder.tableVersion && sizeBytes <= MAX_KEPT_FIELD_BYTES) {
      Object.freeze(head.headers);
      if (this.#kept.length === MAX_KEPT_BLOCKS) this.#kept.pop();
      this.#kept.unshift({ block: new Uint8Array(bytes.subarray(start, end)), head });
    }
    return head;
  }

  /** Nothing here has a use for what they say. */
  readTrailers(bytes: Buffer, start: number, end: number): TrailersResult {
    const fields = this.#decode(bytes, start, end);
    if (fields?.some(({ name }) => name === ":method")) return "a request";
    return fields?.every(isOrdinary) ? "valid" : "malformed";
  }

  #decode(bytes: Buffer, start: number, end: number): Field[] | undefined {
    const { tableVersion } = this.#decoder;
    const fields = this.#decoder.decode(bytes, start, end);
    if (tableVersion !== this.#decoder.tableVersion && this.#kept.length > 0) this.#kept = [];
    return fields;
  }
}

/** It does not stop at a difference, since behind a proxy the block may hold another's token. */
function isSame(block: Uint8Array, bytes: Uint8Array, start: number, end: number): boolean {
  if (block.length !== end - start) return false;
  let difference = 0;
  for (let i = 0; i < block.length; i++) difference |= block[i] ^ bytes[start + i];
  return difference === 0;
}

function toRequestHead(fields: Field[]): RequestHead | undefined {
  const headers = toHeaders(fields);
  if (headers === undefined) return undefined;
  const { ":method": verb, ":path": target = "", ":scheme": scheme } = headers;
  const { ":authority": authority, host, "content-length": length } = headers;
  const isAddressed = verb === "CONNECT" ? authority && !target && !scheme : target && scheme;
  if (!verb || !isAddressed || (target === "*" && verb !== "OPTIONS")) return undefined;
  if (host && authority && host.toLowerCase() !== authority.toLowerCase()) return undefined;
  if (length !== undefined && !/^\d{1,15}$/.test(length)) return undefined;
  return { verb, target, headers, contentLength: Number(length) };
}

function toHeaders(fields: Field[]): Record<string, string | undefined> | undefined {
  const headers = Object.create(null) as Record<string, string | undefined>;
  let isPastPseudo = false;
  for (const field of fields) {
    const { name, value } = field;
    const earlier = headers[name];
    if (isOrdinary(field)) isPastPseudo = true;
    else if (isPastPseudo || earlier !== undefined || !isPseudo(field)) return undefined;
    headers[name] =
      earlier === undefined ? value : earlier + (name === "cookie" ? "; " : ", ") + value;
  }
  return headers;
}

function isOrdinary({ name, value, isValid }: Field): boolean {
  if (!isValid || name.startsWith(":") || HTTP1_ONLY.has(name)) return false;
  return name !== "te" || value.toLowerCase() === "trailers";
}

function isPseudo({ name, value, isValid }: Field): boolean {
  return isValid && PSEUDO_HEADERS.get(name)?.test(value) === true;
}
