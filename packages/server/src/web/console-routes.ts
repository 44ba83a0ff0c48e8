// The console's files hold no data, so anyone may have them. It signs in for its own calls.
import { LanternError, quote } from "@lantern/core/internal/api";
import type { OutgoingHttpHeaders } from "node:http2";
import { endpoint } from "../pipeline/endpoint.js";
import type { ServiceContext } from "../services/service-context.js";
import type { Exchange } from "../transport/exchange.js";
import type { HttpRoute } from "../transport/http-route.js";
import { refuseRest } from "../transport/refuse.js";
import { pathOf } from "../transport/target.js";
import { type ConsoleFile, readConsoleFiles } from "./console-files.js";

/** Nothing inline, nothing from another host, no framing, and no text parsed as HTML. */
const POLICY = [
  "default-src 'none'",
  ...["script", "style", "img", "font"].map((kind) => `${kind}-src 'self'`),
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
  "require-trusted-types-for 'script'",
  "trusted-types 'none'",
].join("; ");
/** A provider names its own token endpoint, and a URL's host may hold a semicolon. */
const PLAIN_ORIGIN = /^https?:\/\/[\w.:[\]-]+$/;

/** An asset's name holds a hash of its content. */
const FOR_EVER = "public, max-age=31536000, immutable";
const ACCEPTS_GZIP = /(^|,)\s*gzip\s*(,|$|;\s*q=(1|0\.0*[1-9]))/i;

export function consoleRoutes({ settings, openId }: ServiceContext): HttpRoute[] {
  if (settings.noConsole) return [];
  let loading: Promise<Map<string, ConsoleFile>> | undefined;

  async function serve(exchange: Exchange): Promise<void> {
    const files = await (loading ??= readConsoleFiles()).catch((cause: unknown) => {
      loading = undefined;
      throw new LanternError("NOT_FOUND", "the console is not built: run npm run build", { cause });
    });
    const path = pathOf(exchange.target);
    const file = files.get(path.slice(1) || "index.html");
    if (!file) throw new LanternError("NOT_FOUND", `there is nothing at ${quote(path)}`);
    const isPage = path === "/";
    // The one other host that the page may call, to trade its code for a token.
    const providers = isPage ? ((await openId?.browserOrigins()) ?? []) : [];
    const callable = ["'self'", ...providers.filter((origin) => PLAIN_ORIGIN.test(origin))];
    send(exchange, file, {
      "content-security-policy": `${POLICY}; connect-src ${callable.join(" ")}`,
      "cache-control": isPage ? "no-cache" : FOR_EVER,
    });
  }

  const route = { endpoint: endpoint("http", "console", "open"), refuse: refuseRest, serve };
  return ["/", "/assets/{name}"].map((pattern) => ({
    ...route,
    verb: "GET",
    body: "none",
    pattern,
  }));
}

function send(exchange: Exchange, file: ConsoleFile, policies: OutgoingHttpHeaders): void {
  const headers: OutgoingHttpHeaders = {
    "content-type": file.type,
    ...policies,
    "x-content-type-options": "nosniff",
    "referrer-policy": "no-referrer",
    vary: "accept-encoding",
  };
  if (file.gzipped && ACCEPTS_GZIP.test(String(exchange.call.headers["accept-encoding"]))) {
    exchange.answer(200, { ...headers, "content-encoding": "gzip" }, file.gzipped);
  } else {
    exchange.answer(200, headers, file.plain);
  }
}
