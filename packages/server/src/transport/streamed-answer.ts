// The steps that every answer which is sent in pieces has in common.
import type { OutgoingHttpHeaders } from "node:http2";
import type { Exchange } from "./exchange.js";

/** A stream's reader may pause for as long as a connection may idle. */
export async function drained(exchange: Exchange): Promise<void> {
  const { call, dueAtMs } = exchange;
  exchange.allow("idleTimeoutSeconds");
  await exchange.whenDrained();
  exchange.dueAtMs = dueAtMs;
  // A client that is not reading will not hear why its stream ends, and must not hold up a shutdown.
  if (call.interruption && exchange.needsDrain) exchange.reset();
}

/** Ends the answer, and sets how long the client has to take what is left of it. */
export function finish(exchange: Exchange, last?: string, trailers?: OutgoingHttpHeaders): void {
  if (exchange.call.interruption) exchange.linger();
  else exchange.allow("transferTimeoutSeconds");
  exchange.end(last, trailers);
}
