// Every way into a server, through clients that are not ours. Requests and answers are JSON.
import { type DescMethod, fromJson, toJson } from "@bufbuild/protobuf";
import { Code, ConnectError, createClient } from "@connectrpc/connect";
import * as node from "@connectrpc/connect-node";
import * as proto from "@lantern/core/proto";
import { createServer } from "@lantern/server";
import { onTestFinished } from "vitest";
import { ROOT_EMAIL, type TestProvider } from "../support/openid-provider.js";

export const DOCS = "/api.DatabaseService";
export const GRAPH = "/lantern.v1.GraphService";
export const ADMIN = "/lantern.v1.AdminService";
export const V04 = "/graph.v1.LanternService";

export const METHODS = new Map<string, DescMethod>(
  [proto, ...Object.values(proto).filter((stub) => stub[Symbol.toStringTag] === "Module")]
    .flatMap((stubs) => Object.values(stubs))
    .flatMap((stub) => (stub.kind === "service" ? stub.methods : []))
    .map((method) => [`/${method.parent.typeName}/${method.name}`, method]),
);

const TRANSPORTS = {
  gRPC: (options) => node.createGrpcTransport(options),
  "gRPC with JSON": (options) => node.createGrpcTransport({ ...options, useBinaryFormat: false }),
  "gRPC-Web": (options) => node.createGrpcWebTransport(options),
  Connect: (options) => node.createConnectTransport(options),
  "Connect with JSON": (options) =>
    node.createConnectTransport({ ...options, useBinaryFormat: false }),
};
export const TRANSPORT_NAMES = Object.keys(TRANSPORTS);

/** The name of the code that a call ends with, such as "PermissionDenied", or "OK". */
export function outcomeOf(call: Promise<unknown>): Promise<string> {
  return call.then(
    () => "OK",
    (error) => (error instanceof ConnectError ? Code[error.code] : Promise.reject(error)),
  );
}

export function onRequest(method: string, expression: string) {
  return { method, expression, target_requests: true };
}

export function onResponse(method: string, expression: string) {
  return { method, expression, target_responses: true };
}

export function named(authorizers: object[]) {
  return { authorizers: authorizers.map((rule, at) => ({ name: `rule ${at}`, ...rule })) };
}

/** A server for one test. */
export async function serve(provider: TestProvider, options = {}) {
  const logs = [];
  const keep = (fields, msg) => logs.push({ msg, ...fields });
  const server = await createServer({
    ...{ port: 0, shutdownTimeoutSeconds: 0.2, ...provider.serverOptions, ...options },
    logger: { debug: keep, info: keep, warn: keep, error: keep },
  });
  const sessionManager = new node.Http2SessionManager(server.url);
  onTestFinished(async () => {
    sessionManager.abort();
    await server.close();
  });

  function as(token: string | undefined, transportName = "gRPC", headers = {}) {
    const link = { baseUrl: server.url, httpVersion: "2", sessionManager };
    const transport = TRANSPORTS[transportName](link);
    const all = token === undefined ? headers : { ...headers, authorization: `Bearer ${token}` };

    /** `request` may be an iterable of them, for a method that takes a stream. */
    async function* stream(path: string, request = {}) {
      const { parent, localName, methodKind, input, output } = METHODS.get(path);
      const many = Array.isArray(request) || Symbol.asyncIterator in request;
      const messages = async function* () {
        for await (const one of many ? request : [request]) yield fromJson(input, one);
      };
      const sent = /client|bidi/.test(methodKind) ? messages() : fromJson(input, request);
      const leaving = new AbortController();
      const options = { headers: all, signal: leaving.signal };
      const answers = createClient(parent, transport)[localName](sent, options);
      try {
        for await (const answer of answers instanceof Promise ? [answers] : answers) {
          yield toJson(output, answer, { useProtoFieldName: true });
        }
      } finally {
        leaving.abort();
      }
    }

    /** The first answer. */
    async function call(path: string, request = {}) {
      for await (const answer of stream(path, request)) return answer;
    }
    return {
      call,
      stream,
      outcome: (path: string, request = {}) => outcomeOf(call(path, request)),
    };
  }

  const user = async (email: string) => as(await provider.tokenOf(email));
  const root = async () => as(await provider.sign(ROOT_EMAIL));
  const setRules = async (...rules: object[]) =>
    (await root()).call(`${DOCS}/SetAuthorizers`, named(rules));
  return { server, url: server.url, logs, as, user, root, setRules };
}
