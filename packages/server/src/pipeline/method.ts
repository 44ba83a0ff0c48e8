// A row of the table of methods. The direct path, the router and REST all serve from these.
import type { MethodCodecs, Plain } from "@lantern/core/internal/wire";
import type { Call } from "./call.js";
import { type Access, endpoint, type Endpoint } from "./endpoint.js";

/**
 * A response, or its bytes. Bytes that are returned at once, and not through a promise or a
 * stream, may be scratch memory: the caller is done with them before any other handler runs.
 */
export type Answer<Response> = Plain<Response> | Uint8Array;

interface Handlers<Request, Response> {
  unary: (request: Request, call: Call) => Answer<Response> | Promise<Answer<Response>>;
  server_streaming: (request: Request, call: Call) => AsyncIterable<Answer<Response>>;
  client_streaming: (requests: AsyncIterable<Request>, call: Call) => Promise<Answer<Response>>;
  bidi_streaming: (requests: AsyncIterable<Request>, call: Call) => AsyncIterable<Answer<Response>>;
}

type Kind = keyof Handlers<unknown, unknown>;

/** The table holds methods of all types. Each handler is only ever given its own. */
type AnyMessage = object;

interface MethodOfKind<K extends Kind> extends Endpoint {
  readonly kind: K;
  /** Such as `/lantern.v1.GraphService/GetEdge`. The descriptor is found by it, when needed. */
  readonly path: string;
  /** A method without static codecs is always served by the router. */
  readonly codecs: MethodCodecs<AnyMessage, AnyMessage> | undefined;
  readonly handle: Handlers<AnyMessage, AnyMessage>[K];
}

export type Method = { [K in Kind]: MethodOfKind<K> }[Kind];
export type UnaryMethod = MethodOfKind<"unary">;

/** `rpc` is the method's generated codecs, or its path if it has none. */
export function method<K extends Kind, Request, Response>(
  kind: K,
  rpc: MethodCodecs<Request, Response> | string,
  access: Access,
  handle: NoInfer<Handlers<Request, Response>[K]>,
): MethodOfKind<K> {
  const path = typeof rpc === "string" ? rpc : rpc.path;
  const codecs = typeof rpc === "string" ? undefined : rpc;
  const [, service, name] = path.split("/");
  const isLongLived = kind !== "unary";
  const row = { ...endpoint(service, name, access), isLongLived, kind, path, codecs, handle };
  return row as unknown as MethodOfKind<K>;
}

export function takesStream({ kind }: Method): boolean {
  return kind === "client_streaming" || kind === "bidi_streaming";
}
