import { LanternError, optionsOf } from "@lantern/core/internal/api";
import {
  decodeMessage,
  encodeMessage,
  type MethodCodecs,
  type Plain,
} from "@lantern/core/internal/wire";
import { abortError, messageOf } from "./errors.js";
import { type CallOptions, signalOf, timeoutMsOf } from "./options.js";
import { backgroundTimeout } from "./timers.js";
import { Cancellation } from "./transport/cancellation.js";
import { malformedAnswer } from "./transport/failures.js";
import type { Transport } from "./transport/transport.js";

/** Calls a unary method that `Batch` cannot carry: at once, outside the queue's order, and once. */
export async function callAlone<Request, Response>(
  transport: Transport,
  method: MethodCodecs<Request, Response>,
  request: Plain<Request>,
  given: CallOptions | undefined,
  defaultTimeoutMs: number,
): Promise<Response> {
  const options = optionsOf(given);
  const signal = signalOf(options);
  const timeoutMs = timeoutMsOf(options) ?? defaultTimeoutMs;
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
    const answer = await Promise.race([transport.unary({ method, body, cancellation }), stopped]);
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
