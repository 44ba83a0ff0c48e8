import { invalid, quote } from "@lantern/core/internal/api";
import { messageOf } from "../errors.js";
import type { ClientOptions } from "../options.js";
import { type Transport, TransportError, type TransportRequest } from "./transport.js";

const NAME = /^[a-z0-9!#$%&'*+.^_`|~-]+$/;
const VALUE = /^[\x20-\x7e]*$/;
const RESERVED =
  /^(te|host|connection|upgrade|keep-alive|proxy-connection|http2-settings|transfer-encoding|(content|grpc|connect)-.*)$/;

/** Adds the client's headers and its token to each request. */
export function withHeaders(transport: Transport, { headers, token }: ClientOptions): Transport {
  if (headers === undefined && token === undefined) return transport;
  const fixed = headers === undefined ? {} : checkedHeaders(headers);
  if (token !== undefined && typeof token !== "function") fixed.authorization = bearer(token);

  async function complete(request: TransportRequest): Promise<TransportRequest> {
    const all = { ...fixed, ...request.headers };
    if (typeof token === "function") all.authorization = await askForToken(token);
    return { ...request, headers: all };
  }
  return {
    name: transport.name,
    unary: async (request) => transport.unary(await complete(request)),
    stream: async (request) => transport.stream(await complete(request)),
    close: () => transport.close(),
  };
}

// These messages never show a value, which may be a secret.
function checkedHeaders(headers: Readonly<Record<string, string>>): Record<string, string> {
  if (typeof headers !== "object" || headers === null || Symbol.iterator in headers) {
    throw invalid("headers must be a plain object of names and values");
  }
  const entries = Object.entries(headers).map(([given, value]): [string, string] => {
    const name = given.toLowerCase();
    if (!NAME.test(name)) throw invalid(`${quote(given)} is not a valid name for a header`);
    if (RESERVED.test(name)) throw invalid(`the header ${quote(given)} belongs to the protocol`);
    if (typeof value !== "string" || !VALUE.test(value)) {
      throw invalid(`the header ${quote(given)} must be a string of printable ASCII`);
    }
    return [name, value.trim()];
  });
  return Object.fromEntries(entries);
}

/** Trimmed, as a token that was read from a file ends in a newline. */
function bearer(token: unknown): string {
  const trimmed = typeof token === "string" ? token.trim() : "";
  if (trimmed !== "" && VALUE.test(trimmed)) return `Bearer ${trimmed}`;
  throw invalid("the token must be a string of printable ASCII, and not empty");
}

async function askForToken(ask: () => string | Promise<string>): Promise<string> {
  try {
    return bearer(await ask());
  } catch (cause) {
    const problem = `the token function failed: ${messageOf(cause)}`;
    throw new TransportError("UNAUTHENTICATED", problem, "unprocessed", { cause });
  }
}
