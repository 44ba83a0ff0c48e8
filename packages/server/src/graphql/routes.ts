// GraphQL's ways in. The rest of this folder is loaded by the first request to one of them.
import type { IncomingHttpHeaders } from "node:http2";
import { endpoint, type Endpoint } from "../pipeline/endpoint.js";
import type { ServiceContext } from "../services/service-context.js";
import type { HttpRoute } from "../transport/http-route.js";
import { refuseGraphql } from "./errors.js";
import type { Engine } from "./engine.js";

const wantsEvents = ({ accept }: IncomingHttpHeaders): boolean =>
  accept?.includes("text/event-stream") ?? false;
const wantsSocket = ({ upgrade }: IncomingHttpHeaders): boolean =>
  String(upgrade).toLowerCase() === "websocket";

export function graphqlRoutes(context: ServiceContext): HttpRoute[] {
  // Any user may come this far: each field is then authorized as the method that it stands for.
  const plain: Endpoint = { ...endpoint("http", "graphql", "read"), admitsUsers: true };
  const stream: Endpoint = {
    ...endpoint("http", "graphql stream", "read"),
    admitsUsers: true,
    isLongLived: true,
  };
  // A browser cannot put a token in the handshake, so the first message says who is calling.
  const socket: Endpoint = { ...endpoint("http", "graphql socket", "open"), isLongLived: true };

  let loading: Promise<Engine> | undefined;
  const load = (): Promise<Engine> =>
    (loading ??= Promise.all([import("./engine.js"), context.documents.open()]).then(
      ([{ Engine }]) => new Engine(context),
    ));

  const overHttp = (verb: "GET" | "POST", pattern: string): HttpRoute[] => {
    const route = {
      verb,
      pattern,
      body: verb === "GET" ? "none" : "plain",
      refuse: refuseGraphql,
    } as const;
    const serve: HttpRoute["serve"] = async (exchange, body) => {
      const [{ serveHttp }, engine] = await Promise.all([import("./serve-http.js"), load()]);
      await serveHttp(engine, exchange, body);
    };
    return [
      { ...route, serve, endpoint: stream, accepts: wantsEvents },
      { ...route, serve, endpoint: plain },
    ];
  };
  const overSocket = (pattern: string): HttpRoute => ({
    ...{ verb: "GET", pattern, body: "none", endpoint: socket, accepts: wantsSocket },
    refuse: refuseGraphql,
    async serve(exchange) {
      const [{ serveSocket }, engine] = await Promise.all([import("./serve-socket.js"), load()]);
      serveSocket(engine, exchange, stream);
    },
  });
  return [
    ...["/graphql", "/"].flatMap((pattern) => [overSocket(pattern), ...overHttp("POST", pattern)]),
    ...overHttp("GET", "/graphql"),
  ];
}
