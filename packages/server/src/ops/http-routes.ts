import { type Access, endpoint } from "../pipeline/endpoint.js";
import type { ServiceContext } from "../services/service-context.js";
import type { HttpRoute } from "../transport/http-route.js";
import { refuseRest } from "../transport/refuse.js";
import type { Metrics } from "./metrics.js";

const TEXT = { "content-type": "text/plain; charset=utf-8", "cache-control": "no-store" };

export function operationsRoutes(context: ServiceContext): HttpRoute[] {
  let loading: Promise<Metrics> | undefined;
  return [
    get("/healthz", "open", (exchange) => exchange.answer(200, TEXT, "ok\n")),
    get("/readyz", "open", (exchange) => {
      if (context.isReady()) exchange.answer(200, TEXT, "ready\n");
      else exchange.answer(503, TEXT, "not ready\n");
    }),
    get("/metrics", "read", async (exchange) => {
      // prom-client costs memory that a server nobody scrapes should not pay.
      loading ??= import("./metrics.js").then(({ createMetrics }) => createMetrics(context));
      const metrics = await loading;
      exchange.answer(200, { "content-type": metrics.contentType }, await metrics.scrape());
    }),
  ];
}

function get(pattern: string, access: Access, serve: HttpRoute["serve"]): HttpRoute {
  const about = endpoint("http", pattern.slice(1), access);
  return { verb: "GET", pattern, endpoint: about, body: "none", refuse: refuseRest, serve };
}
