import { type LanternClient, connect } from "@lantern/client";
import { LanternError, quote } from "@lantern/core/internal/api";
import { readFileSync } from "node:fs";
import { DEFAULT_HOST, DEFAULT_PORT, type Options } from "./options.js";
import { UsageError } from "./usage-error.js";

const TLS_HINTS: [problem: RegExp, hint: string][] = [
  [/self.signed|unable to (verify|get)/, "Name the authority to trust with --ca-cert"],
  [/certificate required/, "Give one with --client-cert and --client-key"],
  [/wrong version number|packet length too long/, "The server does not use TLS"],
];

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
    const { token, caCert, clientCert, clientKey } = this.#options;
    return (this.#client ??= connect(this.address, {
      token,
      tls: this.#usesTls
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
    const hint = error.code === "UNAVAILABLE" ? this.#tlsHint(error.message) : undefined;
    return hint === undefined ? error.message : `${error.message}. ${hint}`;
  }

  get #usesTls(): boolean {
    const { tls, caCert, clientCert } = this.#options;
    return tls || caCert !== undefined || clientCert !== undefined;
  }

  #tlsHint(problem: string): string | undefined {
    if (this.#usesTls) return TLS_HINTS.find(([pattern]) => pattern.test(problem))?.[1];
    const hungUp = /^cannot reach .*(closed the connection|ECONNRESET|EPIPE|Protocol error)/;
    return hungUp.test(problem) ? "If the server uses TLS, add --tls" : undefined;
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
