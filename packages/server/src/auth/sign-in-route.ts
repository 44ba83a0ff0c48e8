import { endpoint } from "../pipeline/endpoint.js";
import type { ServiceContext } from "../services/service-context.js";
import type { HttpRoute } from "../transport/http-route.js";
import { JSON_HEADERS, refuseRest } from "../transport/refuse.js";

/** Tells the console and `lantern login` where to send a user. None of it is secret. */
export function signInRoute({ openId }: ServiceContext): HttpRoute {
  return {
    verb: "GET",
    pattern: "/auth/config",
    endpoint: endpoint("http", "auth/config", "open"),
    body: "none",
    refuse: refuseRest,
    async serve(exchange) {
      const config = { openId: (await openId?.signInConfig()) ?? null };
      exchange.answer(200, JSON_HEADERS, JSON.stringify(config));
    },
  };
}
