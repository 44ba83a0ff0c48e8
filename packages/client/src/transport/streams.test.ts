// Server streaming on each transport, against Connect's own server.
import { once } from "node:events";
import http from "node:http";
import http2 from "node:http2";
import { Code, ConnectError } from "@connectrpc/connect";
import { connectNodeAdapter, createGrpcTransport } from "@connectrpc/connect-node";
import { decodeMessage, encodeMessage, GraphServiceCodecs } from "@lantern/core/internal/wire";
import { describe, expect, onTestFinished, test } from "vitest";
import { GraphService } from "@lantern/core/proto";
import { parseAddress } from "../address.js";
import { Cancellation } from "./cancellation.js";
import { ConnectAdapter } from "./connect-adapter.js";
import { FetchTransport } from "./fetch-transport.js";
import { GrpcTransport } from "./http2/grpc-transport.js";

const method = GraphServiceCodecs.scanVertices;
const streaming = { ...GraphService.method.scanVertices, methodKind: "server_streaming" };

function adapted(address) {
  const inner = createGrpcTransport({ baseUrl: address.origin });
  return new ConnectAdapter({ stream: (_, ...rest) => inner.stream(streaming, ...rest) });
}

describe.each([
  ["gRPC", http2, (address) => new GrpcTransport({ address, keepAliveMs: Infinity })],
  ["fetch", http, (address) => new FetchTransport(address)],
  ["a Connect transport", http2, adapted],
])("%s", (_, protocol, open) => {
  async function start(produce) {
    let left;
    const call = {
      cancellation: new Cancellation(),
      serverSawEnd: new Promise((done) => (left = done)),
    };
    const routes = (router) =>
      router.rpc(streaming, (request, context) => {
        context.responseHeader.set("echo", `${request.prefix} ${context.requestHeader.get("ask")}`);
        context.signal.addEventListener("abort", left);
        return produce(call);
      });
    const server = protocol.createServer(connectNodeAdapter({ routes, acceptCompression: [] }));
    server.on("connection", (socket) => (call.socket = socket));
    await once(server.listen(0, "127.0.0.1"), "listening");
    call.transport = open(parseAddress(`127.0.0.1:${server.address().port}`, false));
    onTestFinished(() => {
      call.transport.close();
      call.socket?.destroy();
      server.close();
    });
    const body = () => encodeMessage(method.request, { prefix: "p", cursor: "" });
    const request = { method, body, headers: { ask: "q" }, cancellation: call.cancellation };
    return Object.assign(call, await call.transport.stream(request));
  }

  async function collect({ messages }, cursors = []) {
    for await (const bytes of messages) cursors.push(decodeMessage(method.response, bytes).cursor);
    return cursors;
  }

  async function* oneThenSilence({ serverSawEnd }) {
    yield { cursor: "a" };
    await serverSawEnd;
  }

  test("carries messages and headers", async () => {
    const cursors = ["a", "", "x".repeat(200_000), "z"];
    const call = await start(async function* () {
      for (const cursor of cursors) yield { cursor };
    });
    expect(call.headers.get("echo")).toBe("p q");
    expect(await collect(call)).toEqual(cursors);
  });

  test("gives the messages before an error, however late they are read", async () => {
    const call = await start(async function* () {
      yield* [{ cursor: "a" }, { cursor: "b" }];
      throw new ConnectError("fell behind", Code.DataLoss);
    });
    await new Promise((done) => setTimeout(done, 20));
    const seen = [];
    await expect(collect(call, seen)).rejects.toMatchObject({
      code: "DATA_LOSS",
      message: "fell behind",
    });
    expect(seen).toEqual(["a", "b"]);
  });

  test("reports an error that comes before any message", async () => {
    const call = start(async function* () {
      yield await Promise.reject(new ConnectError("no", Code.PermissionDenied));
    });
    await expect(call.then(collect)).rejects.toMatchObject({ code: "PERMISSION_DENIED" });
  });

  test("leaving the loop ends the call on the server", async () => {
    const call = await start(oneThenSilence);
    for await (const message of call.messages) {
      expect(decodeMessage(method.response, message).cursor).toBe("a");
      break;
    }
    await call.serverSawEnd;
  });

  test.each([
    ["cancelled", (call) => call.cancellation.cancel()],
    ["closed", (call) => call.transport.close()],
    ["cut off", (call) => call.socket.destroy()],
  ])("a silent stream fails when it is %s", async (_, end) => {
    const call = await start(oneThenSilence);
    const messages = call.messages[Symbol.asyncIterator]();
    await messages.next();
    const next = messages.next();
    end(call);
    await expect(next).rejects.toMatchObject({ name: "LanternError", progress: "sent" });
  });
});
