import { createClient } from "@connectrpc/connect";
import { createGrpcTransport, Http2SessionManager } from "@connectrpc/connect-node";
import { AdminService, GraphService, v04 } from "@lantern/core/proto";
import { expect, onTestFinished, vi } from "vitest";
import { resolveSettings } from "../settings/resolve-settings.js";
import { startServer } from "../start-server.js";
import { openSession } from "./raw-http.js";

export const START_MS = Date.UTC(2030, 0, 1);

/** A server for one test, with a clock that the test moves, and clients that are not ours. */
export async function testServer(options = {}, parts = {}) {
  const clock = { nowMs: START_MS };
  const logs = [];
  const at = (level) => (fields, msg) => logs.push({ level, msg, ...fields });
  const log = { debug: at("debug"), info: at("info"), warn: at("warn"), error: at("error") };
  const settings = resolveSettings({ port: 0, shutdownTimeoutSeconds: 0.2, ...options });
  const { server, context, routes } = await startServer(settings, {
    log,
    clock: () => clock.nowMs,
    ...parts,
  });
  onTestFinished(() => server.close());

  const { url, port } = server;
  const sessionManager = new Http2SessionManager(url, {}, { maxSessionMemory: 1000 });
  onTestFinished(() => sessionManager.abort());
  const transport = createGrpcTransport({ baseUrl: url, sessionManager });
  return {
    ...{ server, context, routes, url, port, clock, logs, transport },
    graph: createClient(GraphService, transport),
    admin: createClient(AdminService, transport),
    old: createClient(v04.LanternService, transport),
    session: (sessionOptions?) => openSession(url, sessionOptions),
    /** Waits until no call holds anything, which shows that none has leaked. */
    quiet: () => until(() => expect(context.load).toMatchObject({ calls: 0, bufferedBytes: 0 })),
  };
}

export function until(check) {
  return vi.waitFor(check, { timeout: 30_000, interval: 5 });
}

/** What a call through Connect failed with, as `[gRPC status, message]`. */
export async function failureOf(call) {
  const error = await call.then(
    () => expect.unreachable("the call succeeded"),
    (thrown) => thrown,
  );
  return [error.code, error.rawMessage];
}
