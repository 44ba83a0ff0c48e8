import { LanternError } from "@lantern/core/internal/api";
import { createServer, type LanternServer } from "./create-server.js";
import { createLogger, type Logger } from "./ops/logger.js";
import { type Environment, parseCommandLine } from "./settings/command-line.js";
import { helpText } from "./settings/help.js";
import type { ServerOptions } from "./settings/options.js";
import { VERSION } from "./version.js";

export interface RunServerOptions {
  /** What usage lines and errors call the program. Default: `lantern-server`. */
  command?: string;
  /** Where `LANTERN_*` variables are read. Default: `process.env`. */
  env?: Environment;
}

const STOP_SIGNALS = ["SIGINT", "SIGTERM"] as const;

/**
 * Is the `lantern-server` program: reads the flags in `argv` and the variables, serves until SIGINT
 * or SIGTERM, and stops gracefully. Resolves to the exit code: 0, 1 if the server could not start,
 * or 2 for a mistake in the settings.
 */
export async function runServer(
  argv: readonly string[],
  { command = "lantern-server", env = process.env }: RunServerOptions = {},
): Promise<number> {
  try {
    const { action, options } = parseCommandLine(argv, env);
    if (action === "serve") await serveUntilSignalled(options);
    else process.stdout.write(action === "help" ? helpText(command) : `${VERSION}\n`);
    return 0;
  } catch (error) {
    if (!(error instanceof LanternError)) throw error;
    process.stderr.write(`${command}: ${error.message}\n`);
    if (error.code !== "INVALID_ARGUMENT") return 1;
    process.stderr.write(`Usage: ${command} [flags] (--help lists them)\n`);
    return 2;
  }
}

/** The handlers go at the first signal, so that a second one ends the process at once. */
async function serveUntilSignalled(options: ServerOptions): Promise<void> {
  let onSignal = (): void => {};
  const signalled = new Promise<void>((resolve) => (onSignal = resolve));
  const stopListening = (): void => STOP_SIGNALS.forEach((name) => process.off(name, onSignal));
  STOP_SIGNALS.forEach((name) => process.on(name, onSignal));
  void signalled.then(stopListening);
  let onHangUp = (): void => {};
  const hangUp = (): void => onHangUp();
  // Otherwise SIGHUP keeps its usual meaning, and a server ends with its terminal.
  if (options.tokenFile ?? options.tlsCert) process.on("SIGHUP", hangUp);
  try {
    const logger = await createLogger(options.logLevel ?? "info");
    const server = await createServer({ ...options, logger });
    onHangUp = () => reloadCredentials(server, logger);
    await signalled;
    await server.close();
  } finally {
    stopListening();
    process.off("SIGHUP", hangUp);
  }
}

function reloadCredentials(server: LanternServer, log: Logger): void {
  try {
    server.reloadCredentials();
  } catch (error) {
    log.error({ reason: (error as Error).message }, "keeping the old credentials");
  }
}
