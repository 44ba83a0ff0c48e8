import { type Method, takesStream } from "../../pipeline/method.js";
import { refuseRpc } from "../refuse.js";
import type { Route } from "../route.js";
import type { RoutedMethod } from "./routed-method.js";

/** The route through Connect's router, which with protobuf-es is loaded when first needed. */
export function routerRoute(method: Method, body: "framed" | "plain"): Route {
  let loading: Promise<RoutedMethod> | undefined;
  return {
    endpoint: method,
    body: takesStream(method) ? "streamed" : body,
    refuse: refuseRpc,
    async serve(exchange, request) {
      loading ??= import("./routed-method.js").then(
        ({ RoutedMethod }) => new RoutedMethod(method, exchange.context),
      );
      await (await loading).serve(exchange, request);
    },
  };
}
