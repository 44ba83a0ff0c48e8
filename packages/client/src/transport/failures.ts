import type { ErrorCode } from "@lantern/core/internal/api";
import { messageOf, NOTHING_WRITTEN } from "../errors.js";
import { TransportError } from "./transport.js";

// As gRPC maps them, with 413 and 429 left as what they mean.
const CODES_BY_HTTP_STATUS: Readonly<Record<number, ErrorCode>> = {
  400: "INTERNAL",
  401: "UNAUTHENTICATED",
  403: "PERMISSION_DENIED",
  404: "UNIMPLEMENTED",
  413: "RESOURCE_EXHAUSTED",
  429: "RESOURCE_EXHAUSTED",
  502: "UNAVAILABLE",
  503: "UNAVAILABLE",
  504: "UNAVAILABLE",
};

/** For an error that the server gave. */
export function serverFailure(
  code: ErrorCode,
  message: string,
  options?: ErrorOptions,
): TransportError {
  const isDeclined = code === "UNAVAILABLE" && message.endsWith(NOTHING_WRITTEN);
  return new TransportError(code, message, isDeclined ? "declined" : "sent", options);
}

/** For an answer that is not of our protocol, such as a proxy's error page. */
export function foreignAnswer(name: string, httpStatus: number): TransportError {
  const problem = `${name} answered with HTTP status ${httpStatus}, and not as a Lantern server does`;
  return new TransportError(CODES_BY_HTTP_STATUS[httpStatus] ?? "UNKNOWN", problem, "sent");
}

export function malformedAnswer(name: string, cause: unknown): TransportError {
  const problem = `the answer from ${name} cannot be read: ${messageOf(cause)}`;
  return new TransportError("INTERNAL", problem, "sent", { cause });
}

export function unreachable(name: string, cause: unknown): TransportError {
  const problem = `cannot reach ${name}: ${messageOf(cause)}`;
  return new TransportError("UNAVAILABLE", problem, "unreachable", { cause });
}

export function connectionLost(name: string, cause: unknown): TransportError {
  const problem = `the call to ${name} was cut off: ${messageOf(cause)}`;
  return new TransportError("UNAVAILABLE", problem, "sent", { cause });
}

export function cancelled(): TransportError {
  return new TransportError("CANCELLED", "the call was aborted", "sent");
}
