import type { ErrorCode } from "../lantern-error.js";

// In the order of their gRPC numbers, from 1.
const ERROR_CODES: readonly ErrorCode[] = [
  "CANCELLED",
  "UNKNOWN",
  "INVALID_ARGUMENT",
  "DEADLINE_EXCEEDED",
  "NOT_FOUND",
  "ALREADY_EXISTS",
  "PERMISSION_DENIED",
  "RESOURCE_EXHAUSTED",
  "FAILED_PRECONDITION",
  "ABORTED",
  "OUT_OF_RANGE",
  "UNIMPLEMENTED",
  "INTERNAL",
  "UNAVAILABLE",
  "DATA_LOSS",
  "UNAUTHENTICATED",
];

export function toGrpcStatus(code: ErrorCode): number {
  return ERROR_CODES.indexOf(code) + 1 || toGrpcStatus("UNKNOWN");
}

/** A number that gRPC does not define as a failure is UNKNOWN. */
export function fromGrpcStatus(status: number): ErrorCode {
  return ERROR_CODES[status - 1] ?? "UNKNOWN";
}
