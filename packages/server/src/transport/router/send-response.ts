import type { UniversalServerResponse } from "@connectrpc/connect/protocol";
import { invalid } from "@lantern/core/internal/api";
import type { Exchange } from "../exchange.js";
import { drained, finish } from "../streamed-answer.js";

/** Sends what the router made, no faster than the client takes it. */
export async function sendResponse(
  exchange: Exchange,
  { status, header, body, trailer }: UniversalServerResponse,
): Promise<void> {
  const { call, context } = exchange;
  const start = (): boolean =>
    exchange.start(status, plain(header), trailer ? "body and trailers" : "body");
  let hasStarted = false;
  try {
    for await (const chunk of body ?? []) {
      if (hasStarted || call.endpoint.isLongLived)
        call.endpoint.meter.responseBytes += chunk.length;
      else exchange.holdAnswer(chunk.length);
      if (!hasStarted && !(hasStarted = start())) return;
      if (exchange.isAborted) return;
      if (!exchange.write(chunk) && call.endpoint.isLongLived) await drained(exchange);
    }
  } catch (error) {
    // Too late for an error: all that is left is to show that the response is not whole.
    if (hasStarted) exchange.reset();
    throw error;
  }
  if (call.isHandled) context.pipeline.succeed(call);
  else if (!call.settled) context.pipeline.fail(call, invalid("the request was not understood"));
  if (!hasStarted && !start()) return;
  finish(exchange, undefined, trailer && plain(trailer));
  exchange.discardBody();
}

function plain(headers: Headers | undefined): Record<string, string> {
  return Object.fromEntries(headers ?? []);
}
