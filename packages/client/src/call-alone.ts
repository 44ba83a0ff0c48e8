import { LanternError, optionsOf } from "@lantern/core/internal/api";
import {
  decodeMessage,
  encodeMessage,
  type MethodCodecs,
  type Plain,
} from "@lantern/core/internal/wire";
import { abortError, messageOf } from "./errors.js";
import { type CallOptions, consistencyOf, signalOf, timeoutMsOf } from "./options.js";
import { backgroundTimeout } from "./timers.js";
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
  if (signal?.aborted) throw abortError(signal);

  const cancellation = new Cancellation();
  let stop: (error: LanternError) => void = () => {};
  const stopped = new Promise<never>((_, reject) => (stop = reject));
  const onAbort = (): void => stop(abortError(signal!));
  const timer = backgroundTimeout(() => {
    const problem = `${transport.name} did not answer within ${timeoutMs} ms`;
    stop(new LanternError("DEADLINE_EXCEEDED", problem));
  }, timeoutMs);
  signal?.addEventListener("abort", onAbort);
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
    if (!(error instanceof LanternError)) throw new LanternError("INTERNAL", messageOf(error));
    throw new LanternError(error.code, error.message, { cause: error.cause });
  } finally {
    clearTimeout(timer);
    signal?.removeEventListener("abort", onAbort);
  }
}
