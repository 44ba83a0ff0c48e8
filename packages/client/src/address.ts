import { invalid, mustBe } from "@lantern/core/internal/api";

const DEFAULT_PORT = "6380";
export const DEFAULT_ADDRESS = `localhost:${DEFAULT_PORT}`;

export interface Address {
  secure: boolean;
  /** Without the brackets of an IPv6 address. */
  host: string;
  port: number;
  /** Such as `http://localhost:6380`. */
  origin: string;
  /** What a proxy expects before each method's path. Empty, or like `/lantern`. */
  pathPrefix: string;
  /** `host:port`, for messages. */
  name: string;
}

/** Reads `host`, `host:port` or a URL. Only a URL has the web's default ports. */
export function parseAddress(address: string, secureByDefault: boolean): Address {
  const isUrl = address.includes("://");
  const url = urlOf(isUrl ? address : `${secureByDefault ? "https" : "http"}://${address}`);
  if (url?.username || url?.password) {
    throw invalid("an address cannot hold a name or a password: use the token option");
  }
  if (url === undefined || !/^https?:$/.test(url.protocol) || url.search || url.hash) {
    throw mustBe("the address", "host:port, or an http:// or https:// URL", address);
  }
  if (!isUrl && !/^[^/]*:\d+(\/|$)/.test(address)) url.port = DEFAULT_PORT;
  const secure = url.protocol === "https:";
  const port = Number(url.port || (secure ? 443 : 80));
  return {
    secure,
    host: url.hostname.replace(/^\[|\]$/g, ""),
    port,
    origin: url.origin,
    pathPrefix: url.pathname.replace(/\/+$/, ""),
    name: `${url.hostname}:${port}`,
  };
}

function urlOf(text: string): URL | undefined {
  try {
    return new URL(text);
  } catch {
    return undefined;
  }
}
