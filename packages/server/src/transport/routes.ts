import { LanternError, quote } from "@lantern/core/internal/api";
import type { IncomingHttpHeaders } from "node:http2";
import { endpoint, type Endpoint } from "../pipeline/endpoint.js";
import type { Method } from "../pipeline/method.js";
import { isFramed, rpcFormatOf } from "./content-type.js";
import { preflightRoute } from "./cors.js";
import { DirectRoute } from "./direct-route.js";
import { type HttpRoute, matchPath } from "./http-route.js";
import { refuseRest, refuseRpc } from "./refuse.js";
import type { Route } from "./route.js";
import { routerRoute } from "./router/router-route.js";
import { pathOf } from "./target.js";

interface WaysToMethod {
  directGrpc: Route | undefined;
  directConnect: Route | undefined;
  routedFramed: Route;
  routedPlain: Route;
}

/** Finds the route for a request. There always is one, if only to say that nothing is there. */
export class Routes {
  readonly endpoints: Endpoint[];
  readonly #byPath = new Map<string, WaysToMethod>();
  readonly #httpRoutes: readonly HttpRoute[];
  readonly #preflight = preflightRoute();
  readonly #unknown = endpoint("http", "unknown", "open");

  /** Without `hasDirectPath` the router serves every RPC, which is how tests compare the two. */
  constructor(
    methods: readonly Method[],
    httpRoutes: readonly HttpRoute[],
    hasDirectPath: boolean,
  ) {
    for (const method of methods) {
      const direct = (body: "framed" | "plain"): Route | undefined =>
        hasDirectPath && method.kind === "unary" && method.codecs
          ? new DirectRoute(method, method.codecs, body)
          : undefined;
      this.#byPath.set(method.path, {
        directGrpc: direct("framed"),
        directConnect: direct("plain"),
        routedFramed: routerRoute(method, "framed"),
        routedPlain: routerRoute(method, "plain"),
      });
    }
    this.#httpRoutes = httpRoutes;
    const others = [...httpRoutes, this.#preflight].map((route) => route.endpoint);
    this.endpoints = [...new Set([...methods, ...others, this.#unknown])];
  }

  find(verb: string, target: string, headers: IncomingHttpHeaders): Route {
    if (verb === "OPTIONS") return this.#preflight;
    const ways = this.#byPath.get(target) ?? this.#byPath.get(pathOf(target));
    if (ways === undefined) return this.#findHttp(verb, target, headers);
    const direct = verb === "POST" ? directRouteFor(ways, headers) : undefined;
    return direct ?? (isFramed(rpcFormatOf(headers)) ? ways.routedFramed : ways.routedPlain);
  }

  #findHttp(verb: string, target: string, headers: IncomingHttpHeaders): Route {
    const atPath = this.#httpRoutes.filter(
      (route) => matchPath(route.pattern, target) && route.accepts?.(headers) !== false,
    );
    const found = atPath.find((route) => route.verb === (verb === "HEAD" ? "GET" : verb));
    if (found) return found;
    if (atPath.length > 0) {
      const problem = `this path takes ${atPath.map((route) => route.verb).join(" or ")}`;
      return this.#deadEnd(new LanternError("UNIMPLEMENTED", problem), refuseRest);
    }
    const path = quote(pathOf(target));
    return verb === "POST" && rpcFormatOf(headers)
      ? this.#deadEnd(new LanternError("UNIMPLEMENTED", `there is no method ${path}`), refuseRpc)
      : this.#deadEnd(new LanternError("NOT_FOUND", `there is nothing at ${path}`), refuseRest);
  }

  #deadEnd(error: LanternError, refuse: Route["refuse"]): Route {
    const serve: Route["serve"] = (exchange) => exchange.fail(error);
    return { endpoint: this.#unknown, body: "none", refuse, serve };
  }
}

function directRouteFor(ways: WaysToMethod, headers: IncomingHttpHeaders): Route | undefined {
  const type = headers["content-type"];
  if (type === "application/grpc" || type === "application/grpc+proto") {
    return isIdentity(headers["grpc-encoding"]) ? ways.directGrpc : undefined;
  }
  const isPlainConnect = type === "application/proto" && isIdentity(headers["content-encoding"]);
  return isPlainConnect ? ways.directConnect : undefined;
}

function isIdentity(encoding: unknown): boolean {
  return encoding === undefined || encoding === "identity";
}
