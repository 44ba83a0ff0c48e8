// Puts the parts of a server together, and takes them apart in the opposite order.
import { LanternError, quote } from "@lantern/core/internal/api";
import { Store } from "@lantern/core/internal/engine";
import { RoutineGroup, sleep } from "@lantern/core/tasks";
import { lookup } from "node:dns/promises";
import { isIP } from "node:net";
import { type Authenticator, createAuthenticator } from "./auth/authenticator.js";
import { guardFor } from "./auth/exposure.js";
import type { OpenId } from "./auth/openid/open-id.js";
import type { LanternServer } from "./create-server.js";
import type { Journal } from "./journal/journal.js";
import { openJournal } from "./journal/open-journal.js";
import { warnIfClockIsBehind } from "./ops/clock-warning.js";
import type { Logger } from "./ops/logger.js";
import { limitMemory } from "./ops/memory-limit.js";
import { sweepUntilStopped } from "./ops/sweep.js";
import { Load } from "./pipeline/load.js";
import { Pipeline } from "./pipeline/pipeline.js";
import { allServices, type Services } from "./services/all-services.js";
import { DocumentDoor } from "./services/documents/document-door.js";
import type { ServiceContext } from "./services/service-context.js";
import { storeLimitsOf } from "./settings/resolve-settings.js";
import type { Settings } from "./settings/table.js";
import { WATCHDOG_PERIOD_MS } from "./transport/connection.js";
import { Listener } from "./transport/listener.js";
import { Routes } from "./transport/routes.js";
import { VERSION } from "./version.js";

/** All but the first two are for tests, which put their own in place of the usual. */
export interface Parts {
  log: Logger;
  clock?: () => number;
  authenticator?: Authenticator;
  journal?: (store: Store) => Journal;
  services?: (context: ServiceContext) => Services;
  hasDirectPath?: boolean;
}

export async function startServer(
  settings: Settings,
  parts: Parts,
): Promise<{ server: LanternServer; context: ServiceContext; routes: Routes }> {
  const { log, clock } = parts;
  const openId = await openIdOf(settings, log);
  const authenticator = parts.authenticator ?? createAuthenticator(settings, log, openId);
  const host = await addressOf(settings.host);
  const guard = guardFor(host, authenticator.isOpen, settings);
  const defaultTtlMs = Math.round(1000 * settings.defaultTtlSeconds);
  const store = new Store({ clock, limits: storeLimitsOf(settings), defaultTtlMs });
  limitMemory(store, settings.maxMemory);
  const routines = new RoutineGroup({
    onError: ({ id, error }) => log.error({ routine: id, err: error }, "a routine failed"),
  });
  const journal = parts.journal?.(store) ?? (await openJournal({ settings, store, routines, log }));
  warnIfClockIsBehind(log, store.graph.timeMs - Math.floor((clock ?? Date.now)()));
  const documents = new DocumentDoor(store, journal, settings);
  const stopWork = async (): Promise<void> => {
    documents.close();
    await routines.close();
    // Its timer, which waits for watchers to return, would keep the whole graph for minutes.
    store.changes.stop();
    await journal.close();
  };

  let closing: Promise<void> | undefined;
  const context: ServiceContext = {
    ...{ settings, store, journal, documents, routines, log, endpoints: [] },
    pipeline: new Pipeline(authenticator, log, journal.cluster),
    openId,
    load: new Load(settings),
    isReady: () => closing === undefined && journal.ready,
  };
  try {
    // Its indexes start to build, and no call has to wait for it to load.
    if (store.graph.documents !== undefined) await documents.open();
    if (openId) await (await import("./auth/rules/enforce-rules.js")).enforceRules(context, openId);
    const { methods, httpRoutes } = (parts.services ?? allServices)(context);
    const routes = new Routes(methods, httpRoutes, parts.hasDirectPath ?? true);
    context.endpoints.push(...routes.endpoints);
    const listener = new Listener({ ...context, routes, guard });
    const port = await listener.listen(host, settings.port);
    routines.spawn(({ signal }) => sweepUntilStopped(context, signal), { id: "sweep" });
    routines.spawn(({ signal }) => watchUntilStopped(listener, signal), { id: "watchdog" });

    const stop = async (): Promise<void> => {
      log.info({}, "stopping");
      await listener.close();
      await stopWork();
      log.info({}, "stopped");
    };
    // Deferred, so that the server is no longer ready by the time its streams hear of it.
    const close = (): Promise<void> => (closing ??= Promise.resolve().then(stop));
    const reloadCredentials = (): void => {
      const switchTls = listener.prepareTls();
      context.pipeline.reloadTokens();
      switchTls();
      log.info({}, "read the credentials again");
    };
    const url = urlOf(host, port, settings.tlsCert !== undefined);
    const server = { host, port, url, reloadCredentials, close, [Symbol.asyncDispose]: close };
    announce(context, server, authenticator);
    return { server, context, routes };
  } catch (error) {
    await stopWork();
    throw error;
  }
}

async function openIdOf(settings: Settings, log: Logger): Promise<OpenId | undefined> {
  if (settings.openId === undefined) return undefined;
  const { OpenId } = await import("./auth/openid/open-id.js");
  return new OpenId(settings.openId, settings, log);
}

async function watchUntilStopped(listener: Listener, signal: AbortSignal): Promise<void> {
  for (;;) {
    await sleep(WATCHDOG_PERIOD_MS, { signal });
    listener.enforceTimes();
  }
}

/** Resolved once, so that the address that is checked is the one that is bound. */
async function addressOf(host: string): Promise<string> {
  if (isIP(host) !== 0) return host;
  try {
    return (await lookup(host)).address;
  } catch (cause) {
    throw new LanternError("INVALID_ARGUMENT", `cannot find the host ${quote(host)}`, { cause });
  }
}

function urlOf(host: string, port: number, isTls: boolean): string {
  const reachable = host === "0.0.0.0" ? "127.0.0.1" : host === "::" ? "::1" : host;
  const name = isIP(reachable) === 6 ? `[${reachable}]` : reachable;
  return `${isTls ? "https" : "http"}://${name}:${port}`;
}

function announce(context: ServiceContext, server: LanternServer, { isOpen }: Authenticator): void {
  const { log, journal, settings } = context;
  const { host, port, url } = server;
  if (!journal.durable)
    log.info({}, "the graph is in memory only, and is lost when the server stops");
  if (isOpen && settings.insecure) log.warn({}, "anyone who can reach the port may read and write");
  log.info({ version: VERSION, host, port, url, journal: journal.kind }, "listening");
}
