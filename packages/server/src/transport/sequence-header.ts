import type { OutgoingHttpHeaders } from "node:http2";

const latest = new WeakMap<
  OutgoingHttpHeaders,
  { sequence: number; headers: OutgoingHttpHeaders }
>();

/** Tells a client how far this node has come. Frozen headers stay so, to be encoded once for each sequence. */
export function withSequence(given: OutgoingHttpHeaders, sequence: number): OutgoingHttpHeaders {
  const known = latest.get(given);
  if (known?.sequence === sequence) return known.headers;
  const headers = { ...given, "lantern-sequence": String(sequence) };
  if (Object.isFrozen(given)) latest.set(given, { sequence, headers: Object.freeze(headers) });
  return headers;
}
