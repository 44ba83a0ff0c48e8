import { invalid, quote } from "@lantern/core/internal/api";
import { isLoopback } from "../loopback.js";
import { askProvider } from "./ask-provider.js";
import { outage } from "./provider-errors.js";

const WELL_KNOWN = "/.well-known/openid-configuration";

export interface ProviderMetadata {
  issuer: string;
  keys: URL;
  userinfo: URL | undefined;
  authorization: URL | undefined;
  token: URL | undefined;
}

/** Checks the setting at once, and returns what reads the provider's description of itself. */
export function discoverer(address: string, insecure: boolean): () => Promise<ProviderMetadata> {
  const url = new URL(address);
  if (!isPrivate(url, insecure)) {
    throw invalid("--open-id must be an https URL, or give --insecure if the network is trusted");
  }
  // A provider behind a proxy may publish its document at another name than its issuer's.
  const isIssuer = !url.pathname.endsWith(WELL_KNOWN);
  if (isIssuer) url.pathname = withoutSlash(url.pathname) + WELL_KNOWN;

  return async () => {
    const document = await askProvider("discovery", url);
    const endpoint = (name: string): URL | undefined => {
      const text = document[name];
      if (text === undefined || text === null) return undefined;
      if (typeof text === "string" && URL.canParse(text) && isPrivate(new URL(text), insecure)) {
        return new URL(text);
      }
      throw outage(`discovery: ${name} is not an https URL`);
    };
    const { issuer } = document;
    const keys = endpoint("jwks_uri");
    if (typeof issuer !== "string" || issuer === "" || keys === undefined) {
      throw outage("discovery: the answer lacks an issuer or a jwks_uri");
    }
    if (isIssuer && withoutSlash(issuer) !== withoutSlash(address)) {
      throw outage(`discovery: it calls itself ${quote(issuer)}, which --open-id does not say`);
    }
    return {
      issuer,
      keys,
      userinfo: endpoint("userinfo_endpoint"),
      authorization: endpoint("authorization_endpoint"),
      token: endpoint("token_endpoint"),
    };
  };
}

/** Whoever could alter these answers on their way could sign in as anybody. */
function isPrivate({ protocol, hostname }: URL, insecure: boolean): boolean {
  if (protocol !== "http:") return protocol === "https:";
  return insecure || hostname === "localhost" || isLoopback(hostname.replace(/^\[|\]$/g, ""));
}

function withoutSlash(text: string): string {
  return text.replace(/\/$/, "");
}
