import { type LanternError, optionsOf } from "@lantern/core/internal/api";
import {
  decodeMessage,
  encodeMessage,
  type MethodCodecs,
  type Plain,
} from "@lantern/core/internal/wire";
import { enforceLimits } from "./enforce-limits.js";
import { plainError } from "./errors.js";
import { type CallOptions, consistencyOf, signalOf, timeoutMsOf } from "./options.js";
import { Cancellation } from "./transport/cancellation.js";
import { malformedAnswer } from "./transport/failures.js";
import type { Transport, TransportRequest } from "./transport/transport.js";

/** Calls a unary method that `Batch` cannot carry: at once, outside the queue's order, and once. */
export async function callAlone<Request, Response>(
  transport: Transport,
  method: MethodCodecs<Request, Response>,
  request: Plain<Request>,
  given: CallOptions | undefined,
  defaultTimeoutMs: number,
  routing?: Pick<TransportRequest, "isRepeatable" | "series">,
): Promise<Response> {
  const options = optionsOf(given);
  const signal = signalOf(options);
  const timeoutMs = timeoutMsOf(options) ?? defaultTimeoutMs;
  const consistency = consistencyOf(options);

  const cancellation = new Cancellation();
  let stop: (error: LanternError) => void = () => {};
  const stopped = new Promise<never>((_, reject) => (stop = reject));
  const lateness = `${transport.name} did not answer within ${timeoutMs} ms`;
  const release = enforceLimits({ signal, timeoutMs, lateness }, stop);
  try {
    const body = (): Uint8Array<ArrayBuffer> => encodeMessage(method.request, request);
    const call = transport.unary({ method, body, cancellation, consistency, ...routing });
    const answer = await Promise.race([call, stopped]);
    try {
      return decodeMessage(method.response, answer.body);
    } catch (error) {
      throw malformedAnswer(transport.name, error);
    }
  } catch (error) {
    cancellation.cancel();
    throw plainError(error);
  } finally {
    release();
  }
}
