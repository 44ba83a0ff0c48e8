// Every way in to a store. Each test of the behaviour suite runs through each, on a fresh store.
import { Agent } from "node:http";
import {
  createConnectTransport,
  createGrpcTransport,
  createGrpcWebTransport,
  Http2SessionManager,
} from "@connectrpc/connect-node";
import { connect } from "@lantern/client";
import { Lantern } from "@lantern/core";
import { createServer } from "@lantern/server";
import { describe, onTestFinished } from "vitest";

export const START_MS = Date.UTC(2030, 0, 1);

/** The date that is `ms` after the clock's start. */
export const after = (ms) => new Date(START_MS + ms);

function embedded(clock, limits) {
  const store = new Lantern({ clock, limits });
  onTestFinished(() => store.close());
  return new Proxy(
    {},
    {
      get: (_, verb) => store[verb] && (async (...args) => store[verb](...args)),
    },
  );
}

const served = (open) => async (clock, limits) => {
  const server = await createServer({ port: 0, clock, ...limits });
  onTestFinished(() => server.close());
  const db = open(`http://127.0.0.1:${server.port}`);
  onTestFinished(() => db.close());
  return db;
};

const overHttp2 = (createTransport) =>
  served((baseUrl) => {
    const sessionManager = new Http2SessionManager(baseUrl);
    onTestFinished(() => sessionManager.abort());
    return connect(createTransport({ baseUrl, httpVersion: "2", sessionManager }));
  });

const overHttp1 = (createTransport, options) =>
  served((baseUrl) => {
    const agent = new Agent({ keepAlive: true });
    onTestFinished(() => agent.destroy());
    return connect(
      createTransport({ baseUrl, httpVersion: "1.1", nodeOptions: { agent }, ...options }),
    );
  });

const DOORS = {
  embedded,
  gRPC: served((url) => connect(url)),
  fetch: served((url) => connect(url, { protocol: "connect" })),
  "connect-node gRPC": overHttp2(createGrpcTransport),
  "connect-node Connect, HTTP/2": overHttp2(createConnectTransport),
  "connect-node Connect, HTTP/1.1": overHttp1(createConnectTransport),
  "connect-node Connect JSON": overHttp1(createConnectTransport, { useBinaryFormat: false }),
  "connect-node gRPC-Web, HTTP/2": overHttp2(createGrpcWebTransport),
  "connect-node gRPC-Web, HTTP/1.1": overHttp1(createGrpcWebTransport),
};

/** Opens a store whose clock stands still until `moveTo` sets it, in milliseconds from the start. */
export async function openDoor(door, limits = {}) {
  let nowMs = START_MS;
  const db = await DOORS[door](() => nowMs, limits);
  return { db, moveTo: (ms) => void (nowMs = START_MS + ms) };
}

/** `define` gets `open(limits)` and the door's name. */
export function throughEachDoor(name, define) {
  describe.each(Object.keys(DOORS))(`${name}: %s`, (door) =>
    define((limits) => openDoor(door, limits), door),
  );
}
