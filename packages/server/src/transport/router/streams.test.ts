// All three kinds of stream, on handlers made for the test and the messages of reflection.
import { createClient } from "@connectrpc/connect";
import {
  compressionGzip,
  createConnectTransport,
  createGrpcTransport,
} from "@connectrpc/connect-node";
import { LanternError } from "@lantern/core/internal/api";
import { once } from "node:events";
import { gzipSync } from "node:zlib";
import { expect, test, vi } from "vitest";
import { ServerReflection } from "../../gen/grpc/reflection/v1/reflection_pb.js";
import { method } from "../../pipeline/method.js";
import { framed, grpc, responseOf, startGrpc } from "../../test-support/raw-http.js";
import { failureOf, testServer, until } from "../../test-support/test-server.js";

const Echo = { ...ServerReflection, typeName: "test.Echo" };
const KINDS = { each: "bidi_streaming", join: "client_streaming", repeat: "server_streaming" };
Echo.methods = Object.entries(KINDS).map(([name, methodKind]) => {
  return { ...ServerReflection.methods[0], name, localName: name, methodKind, parent: Echo };
});
vi.mock("../../services/schema.js", () => ({
  descriptorOf: (path) => Echo.methods.find(({ name }) => path.endsWith(name)),
}));

async function echoServer(options = {}) {
  const seen = { hosts: [], produced: 0, ended: 0 };
  const methods = [
    method("bidi_streaming", "/test.Echo/each", "read", async function* (requests) {
      for await (const { host } of requests) yield { validHost: host };
    }),
    method("client_streaming", "/test.Echo/join", "read", async (requests) => {
      for await (const { host } of requests) seen.hosts.push(host);
      return { validHost: seen.hosts.join("") };
    }),
    method("server_streaming", "/test.Echo/repeat", "read", async function* ({ host }) {
      try {
        for (; ; seen.produced++) yield { validHost: host.repeat(10_000) };
      } finally {
        seen.ended++;
      }
    }),
  ];
  const parts = await testServer(options, { services: () => ({ methods, httpRoutes: [] }) });
  return { ...parts, seen, echo: createClient(Echo, parts.transport) };
}

const message = (host) => Buffer.from([10, host.length, ...Buffer.from(host)]);

async function* hosts(...names) {
  for (const host of names) yield { host };
}

async function gather(responses) {
  const all = [];
  for await (const { validHost } of responses) all.push(validHost);
  return all;
}

test.each([
  ["gRPC", createGrpcTransport, {}],
  ["gRPC with gzip", createGrpcTransport, { sendCompression: compressionGzip }],
  ["Connect with JSON", createConnectTransport, { httpVersion: "2", useBinaryFormat: false }],
])("clients stream over %s", async (_, createTransport, options) => {
  const { url, quiet } = await echoServer();
  const echo = createClient(Echo, createTransport({ baseUrl: url, ...options }));
  const names = ["a", "", "b".repeat(200_000), "c"];
  expect(await gather(echo.each(hosts(...names)))).toEqual(names);
  expect(await gather(echo.each(hosts()))).toEqual([]);
  expect((await echo.join(hosts(...names))).validHost).toBe(names.join(""));
  await quiet();
});

test("each message is answered before the next is sent, however frames are split", async () => {
  const stream = startGrpc((await echoServer()).session(), "/test.Echo/each");
  const both = Buffer.concat([framed(message("a")), framed(message("b"))]);
  for (const [piece, host] of [
    [both.subarray(0, 10), "a"],
    [both.subarray(10), "b"],
  ]) {
    stream.write(piece);
    expect(await once(stream, "data")).toEqual([framed(message(host))]);
  }
  expect((await responseOf(stream.end())).code).toBe(0);
});

test("the request limit is for each message, and not for the stream", async () => {
  const { echo, quiet } = await echoServer({ maxRequestBytes: 1000 });
  const many = Array(50).fill("x".repeat(900));
  expect(await gather(echo.each(hosts(...many)))).toEqual(many);
  const failure = await failureOf(echo.join(hosts("a", "x".repeat(1001))));
  expect(failure).toEqual([8, expect.stringContaining("maxRequestBytes is 1000")]);
  await quiet();
});

test.each([
  ["is cut short", framed(message("b"), 0, 9), 3],
  ["is not protobuf", framed(Buffer.from([10, 9])), 3],
  ["is not UTF-8", framed(Buffer.from([10, 1, 0xff])), 3],
  ["is a compression bomb", framed(gzipSync(Buffer.alloc(2 ** 20)), 1), 8],
])("a stream whose second message %s fails after the first", async (_, second, code) => {
  const { session, seen, quiet } = await echoServer({ maxRequestBytes: 2 ** 16 });
  const body = Buffer.concat([framed(message("a")), second]);
  const answer = await grpc(session(), "/test.Echo/join", body, { "grpc-encoding": "gzip" });
  expect([answer.code, seen.hosts]).toEqual([code, ["a"]]);
  await quiet();
});

test.each([
  ["idleTimeoutSeconds", "between messages", framed(message("a"))],
  ["transferTimeoutSeconds", "within one", Buffer.from([0, 0])],
])("%s bounds a pause %s", async (limit, _, sent) => {
  const { session, quiet } = await echoServer({ [limit]: 0.5 });
  const stream = startGrpc(session(), "/test.Echo/join");
  stream.write(sent);
  const { code, message: problem } = await responseOf(stream);
  expect([code, problem]).toEqual([4, expect.stringContaining(limit)]);
  await quiet();
});

test("a reader that stalls holds back its stream, and is dropped in the end", async () => {
  const { session, seen, quiet } = await echoServer({ idleTimeoutSeconds: 0.5 });
  startGrpc(session(), "/test.Echo/repeat").end(framed(message("a")));
  await until(() => expect(seen.ended).toBe(1));
  expect(seen.produced).toBeLessThan(100);
  await quiet();
});

test("a caller who leaves, or whose deadline passes, ends the handler", async () => {
  const { session, seen, quiet } = await echoServer();
  const stream = startGrpc(session(), "/test.Echo/repeat").end(framed(message("a")));
  await once(stream, "data");
  stream.destroy();
  await until(() => expect(seen.ended).toBe(1));
  const waiting = startGrpc(session(), "/test.Echo/each", { "grpc-timeout": "200m" });
  expect((await responseOf(waiting)).code).toBe(4);
  await quiet();
});

test("a guard sees each message in both directions", async () => {
  const { echo, context, seen } = await echoServer();
  const refuse = (found) => {
    if (found) throw new LanternError("PERMISSION_DENIED", "no");
  };
  context.pipeline.addGuard({
    checkRequest: (_method, { host }) => refuse(host === "in"),
    checkAnswer: (_method, { validHost }) => refuse(validHost.endsWith("out")),
  });
  expect(await gather(echo.each(hosts("a", "b")))).toEqual(["a", "b"]);
  for (const host of ["in", "out"]) {
    expect(await failureOf(gather(echo.each(hosts("a", host))))).toEqual([7, "no"]);
    expect(await failureOf(echo.join(hosts("a", host)))).toEqual([7, "no"]);
    expect(await failureOf(gather(echo.repeat({ host })))).toEqual([7, "no"]);
  }
  expect(seen.hosts).toEqual(["a", "a", "out"]);
});
