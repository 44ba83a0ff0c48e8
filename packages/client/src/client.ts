import type { Verbs } from "@lantern/core/internal/api";
import { type AfterTick, Batcher } from "./batching/batcher.js";
import type { CallOptions, ClientOptions } from "./options.js";
import type { Transport } from "./transport/transport.js";
import { edgeVerbs } from "./verbs/edge-verbs.js";
import { queryVerbs } from "./verbs/query-verbs.js";
import { vertexVerbs } from "./verbs/vertex-verbs.js";

/**
 * A connection to a Lantern server, with the verbs of the embedded store. Calls take effect in the
 * order they are made, whether or not each is awaited, and each succeeds or fails by itself.
 */
export interface LanternClient extends Verbs<true, CallOptions>, AsyncDisposable {
  /** Lets the calls under way finish, then disconnects. Later calls are FAILED_PRECONDITION. */
  close(): Promise<void>;
}

// Where a browser lacks the symbol, compilers that support `await using` look for this one.
const ASYNC_DISPOSE: typeof Symbol.asyncDispose =
  Symbol.asyncDispose ?? Symbol.for("Symbol.asyncDispose");

export function createClient(
  transport: Transport,
  afterTick: AfterTick,
  options: ClientOptions,
): LanternClient {
  const batcher = new Batcher(transport, afterTick, options);
  async function close(): Promise<void> {
    await batcher.drain();
    transport.close();
  }
  return {
    ...vertexVerbs(batcher),
    ...edgeVerbs(batcher),
    ...queryVerbs(batcher),
    close,
    [ASYNC_DISPOSE]: close,
  };
}
