import { invalid } from "@lantern/core/internal/api";
import { CALLER_LEFT } from "../../pipeline/call.js";
import type { Exchange } from "../exchange.js";
import { RequestBody } from "../request-body.js";

/**
 * A client's stream, one whole frame at a time, read no faster than the handler takes it. Each
 * frame has the limits of a request, and passes through `vet`. A stream that is cut short throws.
 */
export async function* streamedBody(
  exchange: Exchange,
  vet: (frame: Buffer) => Uint8Array,
): AsyncIterable<Uint8Array> {
  const { call, context } = exchange;
  let frame = new RequestBody(true, call, context.settings);
  exchange.allow("idleTimeoutSeconds");
  for (let chunk = await nextChunk(exchange); chunk; chunk = await nextChunk(exchange)) {
    call.endpoint.meter.requestBytes += chunk.length;
    while (chunk.length > 0) {
      if (frame.size === 0) exchange.allow("transferTimeoutSeconds");
      const piece = chunk.subarray(0, frame.missingBytes);
      chunk = chunk.subarray(piece.length);
      frame.add(piece);
      exchange.holdRequest(piece.length, frame.size);
      if (frame.missingBytes > 0) continue;
      exchange.dueAtMs = Infinity;
      yield vet(frame.whole());
      call.throwIfInterrupted();
      exchange.dropHeldBytes();
      exchange.allow("idleTimeoutSeconds");
      frame = new RequestBody(true, call, context.settings);
    }
  }
  exchange.dueAtMs = Infinity;
  if (frame.size > 0) throw invalid("the request's frame is cut short");
}

async function nextChunk(exchange: Exchange): Promise<Buffer | undefined> {
  for (;;) {
    exchange.call.throwIfInterrupted();
    if (exchange.isAborted) throw CALLER_LEFT;
    const chunk = exchange.read();
    if (chunk !== undefined || exchange.hasRequestEnded) return chunk;
    await exchange.whenReadable();
  }
}
