import { invalid, mustBe, optionalChoice } from "@lantern/core/internal/api";
import { type Address, parseAddress } from "./address.js";
import type { ClientOptions } from "./options.js";
import { ConnectAdapter, type ConnectTransport } from "./transport/connect-adapter.js";
import { FetchTransport } from "./transport/fetch-transport.js";
import type { Transport } from "./transport/transport.js";
import { withHeaders } from "./transport/with-headers.js";

type OpenGrpc = (address: Address, options: ClientOptions) => Transport;

/** `openGrpc` is absent where the platform cannot speak gRPC. */
export function openTransport(
  target: string | ConnectTransport,
  options: ClientOptions,
  openGrpc?: OpenGrpc,
): Transport {
  const bare =
    typeof target === "string" ? toAddress(target, options, openGrpc) : adapt(target, options);
  return withHeaders(bare, options);
}

function toAddress(text: string, options: ClientOptions, openGrpc?: OpenGrpc): Transport {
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
    throw mustBe("the address", "a string or a Connect transport", target);
  }
  if (tls !== undefined || protocol !== undefined) {
    throw invalid("tls and protocol cannot be given with a Connect transport, which has its own");
  }
  return new ConnectAdapter(target);
}
