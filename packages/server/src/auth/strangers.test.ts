// Callers with no credential must not be able to use up what callers with one need.
import { once } from "node:events";
import { expect, test } from "vitest";
import { endpoint } from "../pipeline/endpoint.js";
import { allServices } from "../services/all-services.js";
import { framed, GRAPH, grpc, responseOf, startGrpc } from "../test-support/raw-http.js";
import { testServer, until } from "../test-support/test-server.js";
import { refuseRest } from "../transport/refuse.js";

const EMPTY = framed(Buffer.alloc(0));
const HEALTH_WATCH = "/grpc.health.v1.Health/Watch";
const TOKEN = { authorization: "Bearer w" };

test("their open streams and refused calls leave maxCalls to the others", async () => {
  const { session, context, quiet } = await testServer({ writeTokens: ["w"], maxCalls: 3 });
  const stranger = session();
  const unended = () => responseOf(startGrpc(stranger, `${GRAPH}/GetStats`));
  for (let i = 0; i < 3; i++) await once(startGrpc(stranger, HEALTH_WATCH).end(EMPTY), "data");
  expect((await grpc(stranger, HEALTH_WATCH, EMPTY)).code).toBe(8);
  const refusals = await Promise.all(Array.from({ length: 5 }, unended));
  expect(refusals.map(({ code }) => code)).toEqual(Array(5).fill(16));
  expect((await grpc(session(), `${GRAPH}/GetStats`, EMPTY, TOKEN)).code).toBe(0);
  stranger.destroy();
  await quiet();
  expect(context.load.strangerCalls).toBe(0);
});

test("files that they ask for and do not take leave maxBufferedBytes to the others", async () => {
  const file = Buffer.alloc(500_000);
  const route = {
    ...{ verb: "GET", pattern: "/file", body: "none", refuse: refuseRest },
    endpoint: endpoint("http", "file", "open"),
    serve: (exchange) => exchange.answer(200, {}, file),
  };
  const services = (context) => ({ ...allServices(context), httpRoutes: [route] });
  const options = { writeTokens: ["w"], maxBufferedBytes: 400_000 };
  const { session, graph, context } = await testServer(options, { services });
  session().request({ ":path": "/file" });
  await until(() => expect(context.load.calls).toBe(1));
  const value = { kind: { case: "string", value: "x".repeat(100_000) } };
  expect((await graph.putVertex({ key: "a", value }, { headers: TOKEN })).written).toBe(true);
});
