import type { UnaryMethod } from "../../pipeline/method.js";
import type { HttpRoute } from "../http-route.js";
import { refuseRest } from "../refuse.js";

/**
 * A method as grpc-gateway would offer it. PUT and POST take the request from the body, and the
 * other verbs from the path and the query.
 */
export function restRoute(
  verb: HttpRoute["verb"],
  pattern: string,
  method: UnaryMethod,
): HttpRoute {
  const route: HttpRoute = {
    verb,
    pattern,
    endpoint: method,
    body: verb === "PUT" || verb === "POST" ? "plain" : "none",
    refuse: refuseRest,
    async serve(exchange, body) {
      gateway ??= await import("./gateway.js");
      await gateway.serveRest(exchange, route, method, body);
    },
  };
  return route;
}

/** It needs protobuf-es, so it is loaded when first used. */
let gateway: typeof import("./gateway.js") | undefined;
