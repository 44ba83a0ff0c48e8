import { invalid } from "@lantern/core/internal/api";
import type { Command, Idempotency } from "@lantern/core/internal/engine";
import type { Call } from "../pipeline/call.js";
import { fingerprintOf } from "../storage/entry-codec.js";

const HEADER = "idempotency-key";
const MAX_KEY_BYTES = 128;

export interface KeyedRequest {
  idempotencyKey?: string;
  firstSentAfterMs?: number;
}

/** The key of a call's one entry: from its request if that has one, or else from its headers. */
export function idempotencyOf(
  { headers }: Call,
  commands: Command[],
  request?: KeyedRequest,
): Idempotency | undefined {
  const key = request?.idempotencyKey || headers[HEADER];
  if (key === undefined) return undefined;
  if (typeof key !== "string" || key === "" || Buffer.byteLength(key) > MAX_KEY_BYTES) {
    throw invalid(`an idempotency key must have 1 to ${MAX_KEY_BYTES} bytes`);
  }
  const firstSentAfterMs = request?.firstSentAfterMs;
  if (firstSentAfterMs !== undefined && !(firstSentAfterMs >= 0)) {
    throw invalid("firstSentAfterMs must be 0 or more");
  }
  return { key, fingerprint: fingerprintOf(commands), firstSentAfterMs };
}
