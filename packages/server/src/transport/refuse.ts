// An error that comes before any of the response, in each protocol's form. The router is not
// involved, so that a caller who is turned away costs next to nothing.
import type { ErrorCode, LanternError } from "@lantern/core/internal/api";
import { toGrpcStatus } from "@lantern/core/internal/wire";
import type { OutgoingHttpHeaders } from "node:http2";
import { rpcFormatOf } from "./content-type.js";
import type { Exchange } from "./exchange.js";
import { frame } from "./frame.js";

/** Connect and grpc-gateway agree on these. */
const HTTP_STATUSES: Record<ErrorCode, number> = {
  CANCELLED: 499,
  UNKNOWN: 500,
  INVALID_ARGUMENT: 400,
  DEADLINE_EXCEEDED: 504,
  NOT_FOUND: 404,
  ALREADY_EXISTS: 409,
  PERMISSION_DENIED: 403,
  RESOURCE_EXHAUSTED: 429,
  FAILED_PRECONDITION: 400,
  ABORTED: 409,
  OUT_OF_RANGE: 400,
  UNIMPLEMENTED: 501,
  INTERNAL: 500,
  UNAVAILABLE: 503,
  DATA_LOSS: 500,
  UNAUTHENTICATED: 401,
};
const CONNECT_END_OF_STREAM = 2;

export const JSON_HEADERS: OutgoingHttpHeaders = {
  "content-type": "application/json",
  "x-content-type-options": "nosniff",
  "cache-control": "no-store",
};

export function refuseRpc(exchange: Exchange, { code, message }: LanternError): void {
  const { protocol = "connect", isBinary = false } = rpcFormatOf(exchange.call.headers) ?? {};
  const codec = isBinary ? "proto" : "json";
  if (protocol === "grpc" || protocol === "grpc-web") {
    const headers = {
      "content-type": `application/${protocol}+${codec}`,
      "grpc-status": toGrpcStatus(code),
      "grpc-message": encodeURIComponent(message.toWellFormed()),
    };
    return void exchange.start(200, headers, "nothing");
  }
  const error = { code: code === "CANCELLED" ? "canceled" : code.toLowerCase(), message };
  if (protocol === "connect") return sendJson(exchange, code, error);
  if (exchange.start(200, { "content-type": `application/connect+${codec}` }, "body")) {
    exchange.end(frame(Buffer.from(JSON.stringify({ error })), CONNECT_END_OF_STREAM));
  }
}

export function refuseRest(exchange: Exchange, { code, message }: LanternError): void {
  sendJson(exchange, code, { code: toGrpcStatus(code), message, details: [] });
}

export function sendJson(exchange: Exchange, code: ErrorCode, error: object): void {
  const body = Buffer.from(JSON.stringify(error));
  const headers: OutgoingHttpHeaders = { ...JSON_HEADERS, "content-length": body.length };
  if (code === "UNAUTHENTICATED") headers["www-authenticate"] = "Bearer";
  if (exchange.start(HTTP_STATUSES[code], headers, "body")) exchange.end(body);
}
