import { type Address, DEFAULT_ADDRESS } from "./address.js";
import { createClient, type LanternClient } from "./client.js";
import { openTransport, optionsFor } from "./open-transport.js";
import { atLeast, type ClientOptions } from "./options.js";
import type { ConnectTransport } from "./transport/connect-adapter.js";
import { GrpcTransport } from "./transport/http2/grpc-transport.js";

export * from "./common-exports.js";

const DEFAULT_KEEP_ALIVE_MS = 30_000;

/**
 * Makes a client for `host:port`, an `http://` or `https://` URL, a list of those for the nodes of
 * a cluster, or a Connect transport. Nothing is dialled until the first call.
 * Throws INVALID_ARGUMENT for a bad address or option.
 */
export function connect(
  address: string | readonly string[] | ConnectTransport = DEFAULT_ADDRESS,
  options?: ClientOptions,
): LanternClient {
  const given = optionsFor(address, options);
  return createClient(openTransport(address, given, openGrpc), afterTick, given);
}

function openGrpc(address: Address, { tls, keepAliveMs }: ClientOptions): GrpcTransport {
  const intervalMs = atLeast(1, "keepAliveMs", keepAliveMs) ?? DEFAULT_KEEP_ALIVE_MS;
  return new GrpcTransport({ address, tls, keepAliveMs: intervalMs });
}

/** A tick that is queued from a microtask runs after all microtasks, however deep their chains. */
function afterTick(callback: () => void): void {
  void Promise.resolve().then(() => process.nextTick(callback));
}
