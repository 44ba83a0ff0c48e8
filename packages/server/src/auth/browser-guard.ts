// Keeps web pages from using their visitor's place on the network. A page on another site gives
// itself away by Origin or Sec-Fetch-Site. One that has pointed its own name at this machine (DNS
// rebinding) looks same-origin, and gives itself away by Host.
import { LanternError, quote } from "@lantern/core/internal/api";
import type { IncomingHttpHeaders } from "node:http2";
import { isIP } from "node:net";

export class BrowserGuard {
  readonly #origins: ReadonlySet<string>;
  readonly #hosts: ReadonlySet<string> | undefined;
  /** Nearly every call names the same host as the one before. */
  #lastGoodAuthority = "";

  /** Both lists may hold `*`. Without `hosts`, Host is not checked. */
  constructor(origins: string[], hosts: string[] | undefined) {
    this.#origins = new Set(origins);
    const names = hosts?.map((host) => host.toLowerCase());
    this.#hosts = names === undefined || names.includes("*") ? undefined : new Set(names);
  }

  /** Throws PERMISSION_DENIED, or returns the foreign origin that may read the answer, if any. */
  check(headers: IncomingHttpHeaders): string | undefined {
    const authority = headers[":authority"] ?? headers.host ?? "";
    if (authority !== this.#lastGoodAuthority) this.#checkHost(authority);
    const { origin } = headers;
    if (origin === undefined) {
      if (headers["sec-fetch-site"] !== undefined) checkUnnamedOrigin(headers);
      return undefined;
    }
    if (this.#origins.has(origin) || this.#origins.has("*")) return origin;
    if (isSameOrigin(origin, authority, headers)) return undefined;
    throw denied(`pages from ${quote(origin)} may not call this server (see --allow-origins)`);
  }

  #checkHost(authority: string): void {
    if (this.#hosts !== undefined && authority !== "") {
      const name = hostOf(authority);
      if (!cannotBeRebound(name) && !this.#hosts.has(name)) {
        throw denied(`this server does not answer to the name ${quote(name)} (see --allow-hosts)`);
      }
    }
    this.#lastGoodAuthority = authority;
  }
}

/** Images, scripts and frames are fetched without an Origin. Following a link is harmless. */
function checkUnnamedOrigin(headers: IncomingHttpHeaders): void {
  const site = headers["sec-fetch-site"];
  if (site === "same-origin" || site === "none" || headers["sec-fetch-dest"] === "document") return;
  throw denied("pages from other sites may not embed this server's answers");
}

/** The scheme is left out, since a proxy may have ended TLS. */
function isSameOrigin(origin: string, authority: string, headers: IncomingHttpHeaders): boolean {
  const site = headers["sec-fetch-site"];
  if (site !== undefined) return site === "same-origin";
  return origin === `http://${authority}` || origin === `https://${authority}`;
}

function hostOf(authority: string): string {
  return authority
    .toLowerCase()
    .replace(/\.?(:\d*)?$/, "")
    .replace(/^\[(.*)\]$/, "$1");
}

function cannotBeRebound(name: string): boolean {
  return isIP(name) !== 0 || name === "localhost" || name.endsWith(".localhost");
}

function denied(problem: string): LanternError {
  return new LanternError("PERMISSION_DENIED", problem);
}
