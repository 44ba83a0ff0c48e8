import { invalid, LanternError, quote } from "@lantern/core/internal/api";
import { sleep } from "@lantern/core/tasks";
import {
  type Authenticator,
  AuthorizationError,
  connect,
  credsAuthenticator,
  type NatsConnection,
  type NodeConnectionOptions,
} from "@nats-io/transport-node";
import { readSettingFile } from "../../settings/read-setting-file.js";
import type { JournalContext } from "../open-journal.js";

/** With two pings out, a silent server is left after three seconds. */
const PING_MS = 1000;
const CONNECT_TIMEOUT_MS = 1500;
const RECONNECT_MS = 250;
const RETRY_MS = 250;

type Context = Pick<JournalContext, "settings" | "log">;

/** Once made, the connection mends itself for good. */
export function connectNats(context: Context, name: string): Promise<NatsConnection> {
  const { settings } = context;
  const { natsCreds, natsCa, natsCert, natsKey } = settings;
  const pem = (what: string, path: string | undefined): string | undefined =>
    path && readSettingFile(what, path);
  const wantsTls = natsCa ?? natsCert ?? settings.nats.find((url) => url.startsWith("tls:"));
  const options: NodeConnectionOptions = {
    name,
    servers: [...settings.nats],
    token: settings.natsToken,
    user: settings.natsUser,
    pass: settings.natsPassword,
    authenticator: natsCreds ? authenticatorFor(natsCreds) : undefined,
    tls: wantsTls
      ? {
          ca: pem("NATS CA", natsCa),
          cert: pem("NATS certificate", natsCert),
          key: pem("NATS key", natsKey),
        }
      : undefined,
    // The addresses that servers advertise may not be the ones that reach them from here.
    ignoreClusterUpdates: true,
    maxReconnectAttempts: -1,
    // Or two refusals, as while NATS is given new credentials, would close it.
    ignoreAuthErrorAbort: true,
    reconnectTimeWait: RECONNECT_MS,
    timeout: CONNECT_TIMEOUT_MS,
    pingInterval: PING_MS,
    maxPingOut: 2,
    noAsyncTraces: true,
  };
  return patiently(context, `connect to NATS at ${settings.nats.join(", ")}`, () =>
    connect(options).catch((cause: unknown) => {
      if (!(cause instanceof AuthorizationError)) throw cause;
      throw invalid("NATS refused the credentials: see --nats-creds, --nats-token and --nats-user");
    }),
  );
}

/** Signs once, as the library reads the file only when it connects, where a failure is tried again. */
function authenticatorFor(path: string): Authenticator {
  // It also insists on Unix line ends, the last one included.
  const text = `${readSettingFile("NATS credentials", path)}\n`.replaceAll("\r", "");
  const authenticator = credsAuthenticator(Buffer.from(text));
  try {
    authenticator("a nonce");
  } catch {
    throw invalid(`${quote(path)} is not a NATS credentials file, with a user's JWT and seed`);
  }
  return authenticator;
}

/** NATS may be starting too, so a step of the start is tried until the transfer timeout. */
export async function patiently<T>(
  { settings, log }: Context,
  what: string,
  attempt: () => Promise<T>,
): Promise<T> {
  const giveUpAtMs = performance.now() + 1000 * settings.transferTimeoutSeconds;
  for (let isFirst = true; ; isFirst = false) {
    try {
      return await attempt();
    } catch (cause) {
      if (cause instanceof LanternError) throw cause;
      if (performance.now() >= giveUpAtMs) {
        throw new LanternError("UNAVAILABLE", `cannot ${what}: ${(cause as Error).message}`, {
          cause,
        });
      }
      if (isFirst) log.info({ reason: (cause as Error).message }, `waiting to ${what}`);
    }
    await sleep(RETRY_MS);
  }
}
