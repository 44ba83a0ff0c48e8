import { mustBe, optionsOf } from "@lantern/core/internal/api";
import { createLogger } from "./ops/logger.js";
import type { ServerOptions } from "./settings/options.js";
import { resolveSettings } from "./settings/resolve-settings.js";
import { startServer } from "./start-server.js";

export interface LanternServer extends AsyncDisposable {
  /** The address that it listens on. */
  readonly host: string;
  readonly port: number;
  /** Where a client on this machine reaches it, such as `http://127.0.0.1:6380`. */
  readonly url: string;
  /**
   * Reads the token file and the TLS files again, and ends the streams of tokens that no longer allow
   * them. If a file is bad it throws, and changes nothing.
   */
  reloadCredentials(): void;
  /** Stops listening, lets the calls under way finish, and ends streams with UNAVAILABLE. */
  close(): Promise<void>;
}

/** Starts a server, and resolves once it is listening. */
export async function createServer(options?: ServerOptions): Promise<LanternServer> {
  const { clock, logger, ...rest } = optionsOf(options);
  if (clock !== undefined && typeof clock !== "function")
    throw mustBe("clock", "a function", clock);
  const settings = resolveSettings({ ...rest, logLevel: rest.logLevel ?? "silent" });
  const log = logger ?? (await createLogger(settings.logLevel));
  return (await startServer(settings, { clock, log })).server;
}
