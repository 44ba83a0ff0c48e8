import { once } from "node:events";
import { createSecureServer, createServer } from "node:http2";
import {
  BatchRequestCodec,
  BatchResponseCodec,
  decodeMessage,
  encodeMessage,
} from "@lantern/core/internal/wire";
import { onTestFinished } from "vitest";
import { connect } from "../index.js";
import { framed } from "../transport/frames.js";

export const GRPC_HEADERS = { ":status": 200, "content-type": "application/grpc" };
export const frame = (message) => framed(message, Buffer.alloc);

/** Finds every vertex, adds every edge, and fails a call whose key is "bad". */
function resultOf({ case: name, value }) {
  if (value.key === "bad") return { case: "failure", value: { code: 3, message: "bad key" } };
  if (name === "getVertex") return { case: name, value: { vertex: { key: value.key } } };
  if (name === "addEdge") return { case: name, value: { weight: value.weight ?? 1 } };
  return { case: name, value: {} };
}

function batchOf(stream, headers, body) {
  const request = decodeMessage(BatchRequestCodec, body.subarray(5));
  const calls = request.calls.map((call) => call.request);
  const send = (bytes) => {
    stream.respond(GRPC_HEADERS, { waitForTrailers: true });
    stream.on("wantTrailers", () => stream.sendTrailers({ "grpc-status": "0" }));
    stream.end(bytes);
  };
  const results = calls.map((call) => ({ response: resultOf(call) }));
  return {
    stream,
    headers,
    request,
    keys: calls.map(({ value }) => value.key ?? value.tail),
    send,
    answer: (fields = {}) =>
      send(
        frame(
          encodeMessage(BatchResponseCodec, { results, timeMs: 0, replayed: false, ...fields }),
        ),
      ),
    fail: (status, message) =>
      stream.respond(
        { ...GRPC_HEADERS, "grpc-status": status, "grpc-message": encodeURIComponent(message) },
        { endStream: true },
      ),
  };
}

/** A gRPC server that gives each batch to `script`, with its number. It ends with the test. */
export async function scriptedServer(script = (batch) => batch.answer(), tls = undefined) {
  const server = tls ? createSecureServer(tls) : createServer();
  const batches = [];
  const sessions = [];
  server.on("session", (session) => sessions.push(session.on("error", () => {})));
  server.on("stream", (stream, headers) => {
    const chunks = [];
    stream.on("error", () => {});
    stream.on("data", (chunk) => chunks.push(chunk));
    stream.on("end", () => {
      if (stream.closed) return;
      const batch = batchOf(stream, headers, Buffer.concat(chunks));
      script(batch, batches.push(batch) - 1);
      server.emit("batch");
    });
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => {
    server.close();
    for (const session of sessions) session.destroy();
  });
  const address = `127.0.0.1:${server.address().port}`;
  return {
    address,
    sessions,
    batches,
    seen: () => batches.map((batch) => batch.keys),
    connect: (options) => connect(address, options),
    async batch(index) {
      while (batches.length <= index) await once(server, "batch");
      return batches[index];
    },
    /** Resolves once whatever the client has already sent has arrived. */
    async roundTrip() {
      await new Promise(setImmediate);
      for (let i = 0; i < 2; i++) await new Promise((done) => sessions.at(-1).ping(done));
    },
  };
}

export const hold = () => {};

/** The error that a call rejects with. */
export const failureOf = (call) =>
  call.then(
    (answer) => Promise.reject(new Error(`the call succeeded with ${answer}`)),
    (error) => error,
  );
