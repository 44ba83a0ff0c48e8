import type { OutgoingHttpHeaders } from "node:http2";
import { endpoint } from "../pipeline/endpoint.js";
import { refuseRest } from "./refuse.js";
import type { Route } from "./route.js";

/** Without these a page could not read the status of a gRPC-Web call. */
const EXPOSED_HEADERS =
  "grpc-status, grpc-message, grpc-status-details-bin, grpc-encoding, content-encoding, connect-content-encoding";

export function withCors(headers: OutgoingHttpHeaders, origin: string): OutgoingHttpHeaders {
  return {
    ...headers,
    "access-control-allow-origin": origin,
    "access-control-expose-headers": EXPOSED_HEADERS,
    vary: "origin",
  };
}

/** The guard has refused any origin that is not allowed before this is reached. */
export function preflightRoute(): Route {
  return {
    endpoint: endpoint("http", "preflight", "open"),
    body: "none",
    refuse: refuseRest,
    serve(exchange) {
      const asked = exchange.call.headers["access-control-request-headers"];
      const headers = {
        "access-control-allow-methods": "GET, POST, PUT, DELETE",
        "access-control-allow-headers": asked ?? "",
        "access-control-allow-private-network": "true",
        "access-control-max-age": "7200",
      };
      exchange.answer(200, headers, "");
    },
  };
}
