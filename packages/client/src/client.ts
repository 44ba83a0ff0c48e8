import { flag, optionsOf, type Verbs, type Watch } from "@lantern/core/internal/api";
import { AdminServiceCodecs } from "@lantern/core/internal/wire";
import { backup } from "./backup.js";
import { type AfterTick, Batcher, DEFAULT_TIMEOUT_MS } from "./batching/batcher.js";
import { callAlone } from "./call-alone.js";
import {
  type ClusterStatus,
  type ClusterStatusOptions,
  toClusterStatus,
} from "./cluster-status.js";
import { documentVerbs } from "./documents/document-verbs.js";
import type { DocumentVerbs, Subscription } from "./documents/types.js";
import { closedError } from "./errors.js";
import { type CallOptions, type ClientOptions, timeoutMsOf } from "./options.js";
import { type BackupSource, restore, type Restored } from "./restore.js";
import { type ServerInfo, toServerInfo } from "./server-info.js";
import type { Transport } from "./transport/transport.js";
import { edgeVerbs } from "./verbs/edge-verbs.js";
import { queryVerbs } from "./verbs/query-verbs.js";
import { rankingVerbs } from "./verbs/ranking-verbs.js";
import { vertexVerbs } from "./verbs/vertex-verbs.js";
import { watchVerb } from "./verbs/watch-verb.js";

/**
 * A connection to a Lantern server, with the verbs of the embedded store. Calls take effect in the
 * order they are made, whether or not each is awaited, and each succeeds or fails by itself.
 */
export interface LanternClient extends Verbs<true, CallOptions>, DocumentVerbs, AsyncDisposable {
  /** The server's version, load and background work. It waits for no other call. */
  serverInfo(options?: CallOptions): Promise<ServerInfo>;
  /** A cluster's members and their lag, as one node has heard. It waits for no other call. */
  clusterStatus(options?: ClusterStatusOptions): Promise<ClusterStatus>;
  /** A snapshot of everything stored, in pieces, as of the first read. For administrators. */
  backup(options?: CallOptions): AsyncIterable<Uint8Array>;
  /** Replaces everything stored with a backup, at one instant or not at all. For administrators. */
  restore(backup: BackupSource, options?: CallOptions): Promise<Restored>;
  /** Ends streams, lets other calls finish, and disconnects. Later calls are FAILED_PRECONDITION. */
  close(): Promise<void>;
}

// Where a browser lacks the symbol, compilers that support `await using` look for this one.
const ASYNC_DISPOSE: typeof Symbol.asyncDispose =
  Symbol.asyncDispose ?? Symbol.for("Symbol.asyncDispose");

const READ = { isRepeatable: true };

export function createClient(
  transport: Transport,
  afterTick: AfterTick,
  options: ClientOptions,
): LanternClient {
  const batcher = new Batcher(transport, afterTick, options);
  const timeoutMs = timeoutMsOf(options) ?? DEFAULT_TIMEOUT_MS;
  const loneCalls = new Set<Promise<unknown>>();
  const watches = new Set<Watch>();
  const subscriptions = new Set<Subscription<unknown>>();
  let isClosed = false;

  async function alone<Answer>(start: () => Promise<Answer>): Promise<Answer> {
    if (isClosed) throw closedError();
    const call = start();
    loneCalls.add(call);
    return call.finally(() => loneCalls.delete(call));
  }
  async function serverInfo(given?: CallOptions): Promise<ServerInfo> {
    const { getServerInfo } = AdminServiceCodecs;
    return toServerInfo(
      await alone(() => callAlone(transport, getServerInfo, {}, given, timeoutMs, READ)),
    );
  }
  async function clusterStatus(given?: ClusterStatusOptions): Promise<ClusterStatus> {
    const { getClusterStatus } = AdminServiceCodecs;
    const request = { digests: flag("digests", optionsOf(given).digests) };
    return toClusterStatus(
      await alone(() => callAlone(transport, getClusterStatus, request, given, timeoutMs, READ)),
    );
  }
  async function close(): Promise<void> {
    isClosed = true;
    for (const stream of [...watches, ...subscriptions]) stream.close();
    await Promise.allSettled([batcher.drain(), ...loneCalls]);
    transport.close();
  }
  return {
    ...vertexVerbs(batcher),
    ...edgeVerbs(batcher),
    ...queryVerbs(batcher),
    ...rankingVerbs(batcher),
    ...watchVerb(batcher, transport, watches),
    ...documentVerbs(batcher, transport, subscriptions),
    serverInfo,
    clusterStatus,
    async *backup(given) {
      if (isClosed) throw closedError();
      yield* backup(transport, given);
    },
    restore: (source, given) => alone(() => restore(transport, source, given, timeoutMs)),
    close,
    [ASYNC_DISPOSE]: close,
  };
}
