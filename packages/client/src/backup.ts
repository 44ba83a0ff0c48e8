// Backup and restore. Both travel outside the queue of batches, and neither is retried.
import { LanternError, mustBe, optionsOf } from "@lantern/core/internal/api";
import { AdminServiceCodecs as rpcs, decodeMessage } from "@lantern/core/internal/wire";
import { callAlone } from "./call-alone.js";
import { abortError, messageOf, UncertainWriteError } from "./errors.js";
import { type CallOptions, consistencyOf, signalOf, timeoutMsOf } from "./options.js";
import { backgroundTimeout } from "./timers.js";
import { Cancellation } from "./transport/cancellation.js";
import type { Transport } from "./transport/transport.js";

/** The bytes of a backup, whole or in pieces of any size. */
export type BackupSource = Uint8Array | Iterable<Uint8Array> | AsyncIterable<Uint8Array>;

export interface Restored {
  /** When the backup's last write was made. */
  asOf: Date;
  /** These count what was live at that time. Some may have expired since. */
  vertices: number;
  edges: number;
}

/** Far below the server's default limit on a request. */
const PIECE_BYTES = 256 * 2 ** 10;
const CANCEL_TIMEOUT_MS = 2000;
/** With any other, the server has said that it changed nothing. */
const UNSURE_CODES = ["UNAVAILABLE", "DEADLINE_EXCEEDED", "CANCELLED", "INTERNAL", "UNKNOWN"];

/** A timeout covers the whole transfer, so there is none by default. */
export async function* backup(
  transport: Transport,
  given: CallOptions | undefined,
): AsyncGenerator<Uint8Array> {
  const options = optionsOf(given);
  const signal = signalOf(options);
  const timeoutMs = timeoutMsOf(options) ?? Infinity;
  const consistency = consistencyOf(options);
  if (signal?.aborted) throw abortError(signal);

  const cancellation = new Cancellation();
  let stopped: LanternError | undefined;
  const stop = (error: LanternError): void => {
    stopped ??= error;
    cancellation.cancel();
  };
  const onAbort = (): void => stop(abortError(signal!));
  const onTimeout = (): void =>
    stop(new LanternError("DEADLINE_EXCEEDED", `the backup took over ${timeoutMs} ms`));
  const timer = timeoutMs === Infinity ? undefined : backgroundTimeout(onTimeout, timeoutMs);
  signal?.addEventListener("abort", onAbort);
  try {
    const request = {
      method: rpcs.backup,
      body: () => new Uint8Array(),
      cancellation,
      consistency,
    };
    for await (const message of (await transport.stream(request)).messages) {
      yield decodeMessage(rpcs.backup.response, message).data;
    }
    if (stopped) throw stopped;
  } catch (error) {
    if (stopped) throw stopped;
    if (!(error instanceof LanternError)) throw new LanternError("INTERNAL", messageOf(error));
    throw new LanternError(error.code, error.message, { cause: error.cause });
  } finally {
    clearTimeout(timer);
    signal?.removeEventListener("abort", onAbort);
  }
}

/** A timeout covers each piece. The last waits for the whole to be checked, so has none by default. */
export async function restore(
  transport: Transport,
  source: BackupSource,
  options: CallOptions | undefined,
  defaultTimeoutMs: number,
): Promise<Restored> {
  const blank = { restoreId: "", data: new Uint8Array(), finish: false, cancel: false };
  // Only the node that took the first piece knows of the restore.
  const routing = { series: {} };
  let restoreId = "";
  try {
    for await (const data of piecesOf(source)) {
      const request = { ...blank, restoreId, data };
      ({ restoreId } = await callAlone(
        transport,
        rpcs.restore,
        request,
        options,
        defaultTimeoutMs,
        routing,
      ));
    }
  } catch (error) {
    // Frees the server now. Failing that, it gives up by itself.
    const request = { ...blank, restoreId, cancel: true };
    if (restoreId !== "") {
      await callAlone(transport, rpcs.restore, request, {}, CANCEL_TIMEOUT_MS, routing).catch(
        () => {},
      );
    }
    throw error;
  }
  try {
    const request = { ...blank, restoreId, finish: true };
    const { timeMs, vertices, edges } = await callAlone(
      transport,
      rpcs.restore,
      request,
      options,
      Infinity,
      routing,
    );
    return { asOf: new Date(timeMs), vertices, edges };
  } catch (error) {
    const { code, message, cause } = error as LanternError;
    throw UNSURE_CODES.includes(code) ? new UncertainWriteError(code, message, { cause }) : error;
  }
}

async function* piecesOf(source: BackupSource): AsyncGenerator<Uint8Array> {
  const wrong = (): Error => mustBe("a backup", "bytes, or an iterable of them", source);
  const isIterable = Symbol.iterator in Object(source) || Symbol.asyncIterator in Object(source);
  if (!isIterable) throw wrong();
  for await (const bytes of source instanceof Uint8Array ? [source] : source) {
    if (!(bytes instanceof Uint8Array)) throw wrong();
    for (let start = 0; start < bytes.length; start += PIECE_BYTES) {
      yield bytes.subarray(start, start + PIECE_BYTES);
    }
  }
}
