import { LanternError } from "@lantern/core/internal/api";
import type { OutgoingHttpHeaders } from "node:http2";
import { endpoint } from "../pipeline/endpoint.js";
import type { Settings } from "../settings/table.js";
import { refuseRest } from "./refuse.js";
import type { Route } from "./route.js";

/** Without these a page could not read the status of a gRPC-Web call. */
const EXPOSED_HEADERS =
  "grpc-status, grpc-message, grpc-status-details-bin, grpc-encoding, content-encoding, connect-content-encoding, lantern-sequence, lantern-log";

export function withCors(headers: OutgoingHttpHeaders, origin: string): OutgoingHttpHeaders {
  return {
    ...headers,
    "access-control-allow-origin": origin,
    "access-control-expose-headers": EXPOSED_HEADERS,
    vary: headers.vary === undefined ? "origin" : `${String(headers.vary)}, origin`,
  };
}

/** A page may send a plain GET or POST without asking first, so the preflight is not enough. */
export function checkCorsMethod(verb: string, { allowMethods }: Settings): void {
  if (verb === "OPTIONS" || isListed(verb, allowMethods)) return;
  const problem = `pages from other origins may not use ${verb} (see --allow-methods)`;
  throw new LanternError("PERMISSION_DENIED", problem);
}

function permitted(names: string, allowed: string[]): string {
  return names
    .split(",")
    .filter((name) => isListed(name.trim(), allowed))
    .join(",");
}

function isListed(name: string, allowed: string[]): boolean {
  return allowed.some((one) => one === "*" || one.toLowerCase() === name.toLowerCase());
}

/** The guard has refused any origin that is not allowed before this is reached. */
export function preflightRoute(): Route {
  return {
    endpoint: endpoint("http", "preflight", "open"),
    body: "none",
    refuse: refuseRest,
    serve(exchange) {
      const { allowMethods, allowHeaders } = exchange.context.settings;
      const asked = exchange.call.headers["access-control-request-headers"];
      const headers = {
        "access-control-allow-methods": permitted("GET, POST, PUT, DELETE", allowMethods),
        "access-control-allow-headers": permitted(asked ?? "", allowHeaders),
        "access-control-allow-private-network": "true",
        "access-control-max-age": "7200",
      };
      exchange.answer(200, headers, "");
    },
  };
}
