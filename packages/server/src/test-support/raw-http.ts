// Clients with no manners of their own, so that a test decides every byte.
import { once } from "node:events";
import { request } from "node:http";
import { connect } from "node:http2";
import { connect as connectTcp } from "node:net";
import { buffer } from "node:stream/consumers";
import { onTestFinished } from "vitest";

export const GRAPH = "/lantern.v1.GraphService";

export function openSession(url, options = {}) {
  const session = connect(url, { maxSessionMemory: 1000, ...options }).on("error", () => {});
  onTestFinished(() => session.destroy());
  return session;
}

export async function openSocket(port) {
  const socket = connectTcp({ host: "127.0.0.1", port, noDelay: true }).on("error", () => {});
  onTestFinished(() => void socket.destroy());
  await once(socket, "connect");
  return socket;
}

export function closed(emitter) {
  return new Promise((resolve) => emitter.once("close", resolve));
}

export function framed(message, flags = 0, length = message.length) {
  const header = Buffer.from([flags, 0, 0, 0, 0]);
  header.writeUInt32BE(length, 1);
  return Buffer.concat([header, message]);
}

export function startGrpc(session, path, headers = {}) {
  const head = { ":method": "POST", ":path": path, "content-type": "application/grpc", ...headers };
  return session.request(head).on("error", () => {});
}

/** Gathers a response, with its trailers among its headers. */
export function responseOf(stream) {
  const headers = {};
  const chunks = [];
  stream.on("response", (head) => Object.assign(headers, head));
  stream.on("trailers", (tail) => Object.assign(headers, tail));
  stream.on("data", (chunk) => chunks.push(chunk));
  return new Promise((resolve) => {
    const finish = () => {
      const { ":status": status, "grpc-status": code, "grpc-message": message = "" } = headers;
      const grpc = { code: code && Number(code), message: decodeURIComponent(message) };
      resolve({ status, headers, body: Buffer.concat(chunks), ...grpc });
    };
    stream.on("end", finish).on("close", finish);
  });
}

export function grpc(session, path, body, headers = {}) {
  return responseOf(startGrpc(session, path, headers).end(body));
}

/** Over HTTP/1.1, with the path exactly as given. A body that is not text or bytes goes as JSON. */
export async function http(port, method, path, { body, headers } = {}) {
  const isJson = typeof body === "object" && !(body instanceof Uint8Array);
  const sent = request({
    ...{ host: "127.0.0.1", port, method, path, agent: false },
    headers: { ...(body !== undefined && { "content-type": "application/json" }), ...headers },
  });
  const [response] = await once(sent.end(isJson ? JSON.stringify(body) : body), "response");
  sent.on("error", () => {});
  const bytes = await buffer(response);
  const text = bytes.toString();
  const hasJson = response.headers["content-type"] === "application/json" && text !== "";
  const json = hasJson && !response.headers["content-encoding"] ? JSON.parse(text) : undefined;
  return { status: response.statusCode, headers: response.headers, bytes, text, json };
}
