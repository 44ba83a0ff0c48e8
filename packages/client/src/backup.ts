import { type LanternError, optionsOf } from "@lantern/core/internal/api";
import { AdminServiceCodecs as rpcs, decodeMessage } from "@lantern/core/internal/wire";
import { enforceLimits } from "./enforce-limits.js";
import { plainError } from "./errors.js";
import { type CallOptions, consistencyOf, signalOf, timeoutMsOf } from "./options.js";
import { Cancellation } from "./transport/cancellation.js";
import type { Transport } from "./transport/transport.js";

/**
 * It travels outside the queue of batches, and is not retried. A timeout covers the whole transfer,
 * so there is none by default.
 */
export async function* backup(
  transport: Transport,
  given: CallOptions | undefined,
): AsyncGenerator<Uint8Array> {
  const options = optionsOf(given);
  const signal = signalOf(options);
  const timeoutMs = timeoutMsOf(options) ?? Infinity;
  const consistency = consistencyOf(options);

  const cancellation = new Cancellation();
  let stopped: LanternError | undefined;
  const lateness = `the backup took over ${timeoutMs} ms`;
  const release = enforceLimits({ signal, timeoutMs, lateness }, (error) => {
    stopped ??= error;
    cancellation.cancel();
  });
  try {
    const body = (): Uint8Array<ArrayBuffer> => new Uint8Array();
    const request = { method: rpcs.backup, body, cancellation, consistency };
    for await (const message of (await transport.stream(request)).messages) {
      yield decodeMessage(rpcs.backup.response, message).data;
    }
    if (stopped) throw stopped;
  } catch (error) {
    throw stopped ?? plainError(error);
  } finally {
    release();
  }
}
