import type { ErrorCode, LanternError } from "@lantern/core/internal/api";
import type { Exchange } from "../transport/exchange.js";
import { sendJson } from "../transport/refuse.js";

/** As Go's gRPC spells it, and so Graphik: `NotFound` for NOT_FOUND. */
export function codeName(code: ErrorCode): string {
  if (code === "CANCELLED") return "Canceled";
  return code.replace(
    /_?([A-Z])([A-Z]*)/g,
    (_, first: string, rest: string) => first + rest.toLowerCase(),
  );
}

export function refuseGraphql(exchange: Exchange, { code, message }: LanternError): void {
  sendJson(exchange, code, { errors: [{ message, extensions: { code: codeName(code) } }] });
}
