// The direct path is a short cut, and Connect's router is the reference. These hold them equal.
import { create, toBinary, toJson } from "@bufbuild/protobuf";
import { createClient } from "@connectrpc/connect";
import {
  compressionGzip,
  createConnectTransport,
  createGrpcTransport,
  createGrpcWebTransport,
} from "@connectrpc/connect-node";
import { GraphService, v04 } from "@lantern/core/proto";
import fc from "fast-check";
import { expect, test } from "vitest";
import { framed, GRAPH, grpc, http } from "../test-support/raw-http.js";
import { START_MS, testServer } from "../test-support/test-server.js";
import { DirectRoute } from "./direct-route.js";

const value = (kind, content) => ({ kind: { case: kind, value: content } });
const columns = { keys: ["a", "b", "c", "😀"], tails: [0, 0, 1, 2], heads: [1, 2, 2, 3] };
const edge = { tail: "a", head: "b" };
const native = (name, request) => [GraphService, name, request];
const old = (name, request) => [v04.LanternService, name, request];

const SCRIPT = [
  native("putVertex", { key: "a", value: value("int64", -(2n ** 63n)), ttlMs: Infinity }),
  native("putVertex", { key: "a", ifAbsent: true }),
  native("putVertex", { key: "" }),
  native("putVertex", { key: "j", value: value("json", "{") }),
  native("putVertices", {
    vertices: [
      { key: "b", value: value("bytes", new Uint8Array(3000).fill(7)) },
      { key: "__proto__", value: value("timestamp", { seconds: -1n, nanos: 1 }) },
    ],
  }),
  native("addEdges", { edges: { ...columns, weights: [1, 3, 0.1, -2] } }),
  native("addEdges", { edges: { ...columns, heads: [9] } }),
  native("putEdges", { edges: { ...columns, labels: [0], labelNames: ["likes"] } }),
  native("addEdge", { ...edge, weight: 0.5, ttlMs: 1000 }),
  native("addEdge", { ...edge, weight: NaN }),
  native("putEdge", { tail: "c", head: "a", weight: 0 }),
  native("renewEdge", { ...edge, ttlMs: 5000 }),
  native("renewVertex", { key: "c", expiresAtMs: START_MS + 9000 }),
  native("getVertex", { key: "b" }),
  native("getVertex", { key: "missing" }),
  native("getVertices", { keys: ["a", "missing", "__proto__"] }),
  native("scanVertices", { limit: 2 }),
  native("getEdge", edge),
  native("listEdges", { key: "c", direction: 3 }),
  native("scanEdges", {}),
  native("getDegree", { key: "a" }),
  native("setHalfLife", { label: "likes", halfLifeMs: 1000 }),
  native("listHalfLives", {}),
  native("illuminate", { seeds: ["a"], step: 3, allLabels: true, tfidf: true }),
  native("illuminate", { seeds: ["a"], step: 3, tree: 1 }),
  native("illuminate", { seeds: ["missing"] }),
  native("batch", {
    calls: [
      { request: { case: "addEdge", value: edge } },
      {},
      { request: { case: "illuminate", value: { seeds: ["a"] } } },
    ],
  }),
  old("putVertex", { vertices: [{ key: "o", value: { case: "float32", value: 0.5 } }] }),
  old("addEdge", { edges: [{ tail: "o", head: "a", weight: 0.1 }] }),
  old("putEdge", { edges: [{ tail: "o", head: "b", weight: 2 }] }),
  old("getVertex", { key: "o" }),
  old("getVertex", { key: "100% é\n" }),
  old("getEdge", { tail: "o", head: "b" }),
  old("illuminate", { seed: "o", step: 1, k: 1 }),
  old("deleteEdge", { tail: "o", head: "a" }),
  old("deleteVertex", { key: "o" }),
  native("deleteEdge", edge),
  native("deleteVertex", { key: "a" }),
  native("deleteVertices", { keys: ["b", "missing"] }),
  native("getStats", {}),
];

async function play(transport) {
  const outcomes = [];
  for (const [service, name, request] of SCRIPT) {
    const call = createClient(service, transport)[name](request);
    const asJson = (response) => toJson(service.method[name].output, response);
    outcomes.push([
      name,
      await call.then(asJson, ({ code, rawMessage }) => ({ code, rawMessage })),
    ]);
  }
  return outcomes;
}

const gzip = { sendCompression: compressionGzip, compressMinBytes: 0 };
const TRANSPORTS = {
  gRPC: [createGrpcTransport, {}],
  "gRPC with gzip": [createGrpcTransport, gzip],
  "gRPC with JSON": [createGrpcTransport, { useBinaryFormat: false }],
  "gRPC-Web on HTTP/1.1": [createGrpcWebTransport, { httpVersion: "1.1" }],
  "gRPC-Web on HTTP/2": [createGrpcWebTransport, { httpVersion: "2" }],
  "Connect on HTTP/1.1": [createConnectTransport, { httpVersion: "1.1" }],
  "Connect on HTTP/2": [createConnectTransport, { httpVersion: "2" }],
  "Connect with gzip": [createConnectTransport, { httpVersion: "2", ...gzip }],
  "Connect with JSON": [createConnectTransport, { httpVersion: "1.1", useBinaryFormat: false }],
};

test.each(Object.keys(TRANSPORTS))("%s answers as the router does over gRPC", async (name) => {
  const [createTransport, options] = TRANSPORTS[name];
  const reference = await testServer({}, { hasDirectPath: false });
  const subject = await testServer();
  const expected = await play(reference.transport);
  expect(expected.filter(([, outcome]) => "rawMessage" in outcome)).toHaveLength(6);
  expect(await play(createTransport({ baseUrl: subject.url, ...options }))).toEqual(expected);
  const counts = ({ context }) => context.endpoints.map(({ meter }) => [...meter.calls]);
  expect(counts(subject)).toEqual(counts(reference));
  await subject.quiet();
});

test("only plain binary unary calls take the direct path", async () => {
  const { routes } = await testServer();
  const isDirect = (headers, path = `${GRAPH}/GetEdge`) =>
    routes.find("POST", path, headers) instanceof DirectRoute;
  const type = (name) => ({ "content-type": `application/${name}` });
  expect(["grpc", "grpc+proto", "proto"].map((name) => isDirect(type(name)))).not.toContain(false);
  expect(["json", "grpc-web", "grpc+json"].map((name) => isDirect(type(name)))).not.toContain(true);
  expect(isDirect({ ...type("grpc"), "grpc-encoding": "gzip" })).toBe(false);
  expect(isDirect(type("grpc"), "/grpc.health.v1.Health/Watch")).toBe(false);
});

test("damaged requests get the same answer by both paths, and never INTERNAL", async () => {
  const servers = [await testServer(), await testServer({}, { hasDirectPath: false })];
  const sessions = servers.map((server) => server.session());
  const samples = SCRIPT.filter(([, name]) => name !== "getStats").map(([service, name, init]) => {
    const { input, name: rpc } = service.method[name];
    return { path: `/${service.typeName}/${rpc}`, bytes: toBinary(input, create(input, init)) };
  });
  const changes = fc.array(fc.tuple(fc.nat(), fc.nat(255)), { maxLength: 2 });
  const property = fc.asyncProperty(
    ...[fc.constantFrom(...samples), changes, fc.nat(3), fc.boolean()],
    async ({ path, bytes }, edits, cut, isGrpc) => {
      const whole = isGrpc ? framed(bytes) : Buffer.from(bytes);
      for (const [at, byte] of edits) whole[at % Math.min(whole.length, 80)] = byte;
      const body = cut === 3 ? whole.subarray(0, -1) : whole;
      const headers = isGrpc ? {} : { "content-type": "application/proto" };
      const answers = await Promise.all(sessions.map((one) => grpc(one, path, body, headers)));
      const [direct, routed] = answers.map(({ status, code, message }) => [status, code, message]);
      expect(direct).toEqual(routed);
      expect(answers[0].body.length).toBe(answers[1].body.length);
    },
  );
  await fc.assert(property, { numRuns: 400 });
  for (const { logs, quiet } of servers) {
    expect(logs.filter(({ level }) => level === "error")).toEqual([]);
    await quiet();
  }
});

test("a misspelt JSON field is refused, and not taken for the default", async () => {
  const { port, graph } = await testServer();
  const { json } = await http(port, "POST", `${GRAPH}/PutVertex`, { body: { key: "a", ttl: 5 } });
  expect(json).toEqual({ code: "invalid_argument", message: expect.stringContaining('"ttl"') });
  expect((await graph.getVertex({ key: "a" })).vertex).toBeUndefined();
});
