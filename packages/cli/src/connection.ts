import { type LanternClient, connect } from "@lantern/client";
import { LanternError, quote } from "@lantern/core/internal/api";
import { readFileSync } from "node:fs";
import { DEFAULT_HOST, DEFAULT_PORT, type Options } from "./options.js";
import { UsageError } from "./usage-error.js";

/** The one client of a run, made when a command first needs it. */
export class Connection {
  readonly address: string;
  readonly #options: Options;
  #client: LanternClient | undefined;

  constructor(options: Options) {
    const { host = DEFAULT_HOST, port = DEFAULT_PORT } = options;
    if (/\/|^[^:]*:\d+$|\]:/.test(host)) {
      throw new UsageError(
        `--host takes a name or an address alone, not ${quote(host)}: use --port and --tls for the rest`,
      );
    }
    if ((options.clientCert === undefined) !== (options.clientKey === undefined)) {
      throw new UsageError("--client-cert and --client-key go together");
    }
    this.address =
      host.includes(":") && !host.startsWith("[") ? `[${host}]:${port}` : `${host}:${port}`;
    this.#options = options;
  }

  get client(): LanternClient {
    const { token, tls, caCert, clientCert, clientKey } = this.#options;
    return (this.#client ??= connect(this.address, {
      token,
      tls:
        tls || caCert || clientCert
          ? { ca: readPem(caCert), cert: readPem(clientCert), key: readPem(clientKey) }
          : undefined,
    }));
  }

  /** An error's message, with the way out where the fault is in how we connect. */
  explain(error: LanternError): string {
    const { port = DEFAULT_PORT, token } = this.#options;
    if (error.code === "UNAVAILABLE" && /ECONNREFUSED/.test(error.message)) {
      const serve = port === DEFAULT_PORT ? "lantern serve" : `lantern serve --port ${port}`;
      return `no server answers at ${this.address}. Start one with "${serve}"`;
    }
    if (error.code === "UNAUTHENTICATED" && token === undefined) {
      return `${error.message}. Give a token with --token or LANTERN_TOKEN`;
    }
    return error.message;
  }

  async close(): Promise<void> {
    await this.#client?.close();
  }
}

function readPem(path: string | undefined): string | undefined {
  if (path === undefined) return undefined;
  let pem: string;
  try {
    pem = readFileSync(path, "utf8");
  } catch (error) {
    const [reason] = (error as Error).message.split(",");
    throw new LanternError("INVALID_ARGUMENT", `cannot read ${quote(path)}: ${reason}`);
  }
  if (pem.includes("-----BEGIN ")) return pem;
  throw new LanternError("INVALID_ARGUMENT", `${quote(path)} is not a PEM file`);
}
