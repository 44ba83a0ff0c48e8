import type { OutgoingHttpHeaders } from "node:http2";
import type { Cluster } from "../journal/journal.js";

const latest = new WeakMap<
  OutgoingHttpHeaders,
  { logId: string; sequence: number; headers: OutgoingHttpHeaders }
>();

/** Tells a client how far this node has come. Frozen headers stay so, to be encoded once for each sequence. */
export function withSequence(
  given: OutgoingHttpHeaders,
  { logId, sequence }: Cluster,
): OutgoingHttpHeaders {
  const known = latest.get(given);
  if (known?.sequence === sequence && known.logId === logId) return known.headers;
  const headers = { ...given, "lantern-sequence": String(sequence), "lantern-log": logId };
  if (Object.isFrozen(given))
    latest.set(given, { logId, sequence, headers: Object.freeze(headers) });
  return headers;
}
