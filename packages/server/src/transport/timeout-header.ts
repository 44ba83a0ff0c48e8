import { mustBe } from "@lantern/core/internal/api";
import type { IncomingHttpHeaders } from "node:http2";

const GRPC_UNITS_MS = new Map([
  ["H", 3_600_000],
  ["M", 60_000],
  ["S", 1000],
  ["m", 1],
  ["u", 1e-3],
  ["n", 1e-6],
]);
/** gRPC allows eight and Connect ten. Some gRPC clients send more than they should. */
const MAX_DIGITS = 10;

/** How long the caller will wait. */
export function timeoutMsOf(headers: IncomingHttpHeaders): number {
  const grpc = headers["grpc-timeout"] as string | undefined;
  if (grpc !== undefined) {
    const unitMs = GRPC_UNITS_MS.get(grpc[grpc.length - 1]) ?? NaN;
    const timeoutMs = leadingDigits(grpc, grpc.length - 1) * unitMs;
    if (Number.isNaN(timeoutMs)) throw mustBe("grpc-timeout", "digits and a unit", grpc);
    return timeoutMs;
  }
  const connect = headers["connect-timeout-ms"] as string | undefined;
  if (connect === undefined) return Infinity;
  const timeoutMs = leadingDigits(connect, connect.length);
  if (Number.isNaN(timeoutMs)) throw mustBe("connect-timeout-ms", "a whole number", connect);
  return timeoutMs;
}

/** NaN unless the first `count` characters are all digits. */
function leadingDigits(text: string, count: number): number {
  if (count < 1 || count > MAX_DIGITS) return NaN;
  let value = 0;
  for (let i = 0; i < count; i++) {
    const digit = text.charCodeAt(i) - 0x30;
    if (digit < 0 || digit > 9) return NaN;
    value = 10 * value + digit;
  }
  return value;
}
