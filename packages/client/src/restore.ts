// A restore is a series of calls outside the queue of batches. None is retried.
import { type LanternError, mustBe, optionsOf } from "@lantern/core/internal/api";
import { AdminServiceCodecs as rpcs, type pb } from "@lantern/core/internal/wire";
import { callAlone } from "./call-alone.js";
import { enforceLimits } from "./enforce-limits.js";
import { abortError, UncertainWriteError } from "./errors.js";
import { type CallOptions, signalOf } from "./options.js";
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

/** A timeout covers each piece. The last waits for the whole to be checked, so has none by default. */
export async function restore(
  transport: Transport,
  source: BackupSource,
  options: CallOptions | undefined,
  defaultTimeoutMs: number,
): Promise<Restored> {
  const blank = { data: new Uint8Array(), finish: false, cancel: false };
  // Only the node that took the first piece knows of the restore.
  const routing = { series: {} };
  let restoreId = "";
  const send = (
    step: { data: Uint8Array } | { finish: true } | { cancel: true },
    given: CallOptions | undefined,
    timeoutMs: number,
  ): Promise<pb.RestoreResponse> =>
    callAlone(transport, rpcs.restore, { ...blank, restoreId, ...step }, given, timeoutMs, routing);

  const signal = signalOf(optionsOf(options));
  const pieces = piecesOf(source);
  let isFinishing = false;
  try {
    for (let data; (data = await nextPiece(pieces, signal));) {
      ({ restoreId } = await send({ data }, options, defaultTimeoutMs));
    }
    if (signal?.aborted) throw abortError(signal);
    isFinishing = true;
    const { timeMs, vertices, edges } = await send({ finish: true }, options, Infinity);
    return { asOf: new Date(timeMs), vertices, edges };
  } catch (error) {
    // Not awaited, since a source that has stalled closes only once it moves again.
    pieces.return(undefined).catch(() => {});
    // Frees the server now. Failing that, it gives up by itself.
    if (restoreId !== "") await send({ cancel: true }, {}, CANCEL_TIMEOUT_MS).catch(() => {});
    if (!isFinishing) throw error;
    const { code, message, cause } = error as LanternError;
    throw UNSURE_CODES.includes(code) ? new UncertainWriteError(code, message, { cause }) : error;
  }
}

/** A source may stall, as a pipe does, and an abort must not wait for it. */
async function nextPiece(
  pieces: AsyncIterator<Uint8Array, undefined>,
  signal: AbortSignal | undefined,
): Promise<Uint8Array | undefined> {
  let release = (): void => {};
  const next = new Promise<IteratorResult<Uint8Array, undefined>>((resolve, reject) => {
    release = enforceLimits({ signal, timeoutMs: Infinity, lateness: "" }, reject);
    pieces.next().then(resolve, reject);
  });
  return (await next.finally(() => release())).value;
}

async function* piecesOf(source: BackupSource): AsyncGenerator<Uint8Array, undefined> {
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
