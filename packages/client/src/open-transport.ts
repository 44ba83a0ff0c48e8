import { invalid, mustBe, optionalChoice, optionsOf } from "@lantern/core/internal/api";
import { type Address, parseAddress } from "./address.js";
import { atLeast, type ClientOptions } from "./options.js";
import { ConnectAdapter, type ConnectTransport } from "./transport/connect-adapter.js";
import { FetchTransport } from "./transport/fetch-transport.js";
import type { Transport } from "./transport/transport.js";
import { withConsistency } from "./transport/with-consistency.js";
import { withHeaders } from "./transport/with-headers.js";

type OpenGrpc = (address: Address, options: ClientOptions) => Transport;
type Target = string | readonly string[] | ConnectTransport;

const CLUSTER_RETRIES = 8;
const DEFAULT_FAILOVER_MS = 3000;
const MAX_ADDRESSES = 64;

const isList = (target: Target): target is readonly string[] => Array.isArray(target);

/** The options, with the defaults that depend on what is connected to. */
export function optionsFor(target: Target, options: ClientOptions | undefined): ClientOptions {
  const given = optionsOf(options);
  if (!isList(target) || target.length < 2 || given.retries !== undefined) return given;
  return { ...given, retries: CLUSTER_RETRIES };
}

/** `openGrpc` is absent where the platform cannot speak gRPC. */
export function openTransport(
  target: Target,
  options: ClientOptions,
  openGrpc?: OpenGrpc,
): Transport {
  const failoverMs = atLeast(1, "failoverMs", options.failoverMs) ?? DEFAULT_FAILOVER_MS;
  const nodes =
    typeof target === "string" || isList(target)
      ? addressesOf(target).map((text) => toAddress(text, options, openGrpc))
      : [adapt(target, options)];
  const bare = nodes.length === 1 ? nodes[0] : withFailover(nodes, failoverMs);
  return withHeaders(withConsistency(bare, options), options);
}

function addressesOf(target: string | readonly string[]): string[] {
  if (typeof target === "string") return [target];
  if (target.length === 0 || target.length > MAX_ADDRESSES) {
    throw invalid(`give 1 to ${MAX_ADDRESSES} addresses, not ${target.length}`);
  }
  for (const text of target) {
    if (typeof text !== "string") throw mustBe("each address", "a string", text);
  }
  return [...new Set(target)];
}

/** Loads the code for it only now, so that a client of one server starts no slower. */
function withFailover(nodes: Transport[], failoverMs: number): Transport {
  const loading = import("./cluster/failover-transport.js").then(
    ({ FailoverTransport }) => new FailoverTransport(nodes, failoverMs),
  );
  // If it cannot be loaded, each call says so.
  loading.catch(() => {});
  return {
    name: nodes.map(({ name }) => name).join(", "),
    unary: async (request) => (await loading).unary(request),
    stream: async (request) => (await loading).stream(request),
    close: () => nodes.forEach((node) => node.close()),
  };
}

function toAddress(text: string, options: ClientOptions, openGrpc?: OpenGrpc): Transport {
  if (/^[^/]*,|,\s*https?:/.test(text)) {
    throw invalid("give several addresses as an array, not joined by commas");
  }
  const hasTls = options.tls !== undefined;
  const address = parseAddress(text, hasTls);
  if (hasTls && !address.secure) throw invalid("tls is given, but the address is http://");
  const protocol = optionalChoice(
    "protocol",
    options.protocol,
    openGrpc ? ["grpc", "connect"] : ["connect"],
  );
  if (openGrpc !== undefined && protocol !== "connect") return openGrpc(address, options);
  if (hasTls) throw invalid("tls is only for gRPC in Node: fetch uses the system's certificates");
  return new FetchTransport(address);
}

function adapt(target: ConnectTransport, { tls, protocol }: ClientOptions): Transport {
  if (typeof target?.unary !== "function") {
    throw mustBe("the address", "a string, a list of them or a Connect transport", target);
  }
  if (tls !== undefined || protocol !== undefined) {
    throw invalid("tls and protocol cannot be given with a Connect transport, which has its own");
  }
  return new ConnectAdapter(target);
}
