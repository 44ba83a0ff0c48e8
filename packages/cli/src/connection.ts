import { type LanternClient, type TlsOptions, connect } from "@lantern/client";
import { LanternError, quote } from "@lantern/core/internal/api";
import { readFileSync } from "node:fs";
import { SavedLogin } from "./login/saved-login.js";
import { tokenSource } from "./login/token-source.js";
import { nodeAddresses } from "./node-addresses.js";
import { DEFAULT_HOST, DEFAULT_PORT, type Options } from "./options.js";
import { UsageError } from "./usage-error.js";

const TLS_HINTS: [problem: RegExp, hint: string][] = [
  [/self.signed|unable to (verify|get)/, "Name the authority to trust with --ca-cert"],
  [/certificate required/, "Give one with --client-cert and --client-key"],
  [/wrong version number|packet length too long/, "The server does not use TLS"],
];

/** The one client of a run, made when a command first needs it. */
export class Connection {
  readonly addresses: readonly string[];
  readonly #options: Options;
  #client: LanternClient | undefined;
  #usesLogin = false;

  constructor(options: Options) {
    const { host = DEFAULT_HOST, port = DEFAULT_PORT } = options;
    this.addresses = nodeAddresses(host, port);
    if ((options.clientCert === undefined) !== (options.clientKey === undefined)) {
      throw new UsageError("--client-cert and --client-key go together");
    }
    this.#options = options;
  }

  get client(): LanternClient {
    const { consistency } = this.#options;
    return (this.#client ??= connect(this.addresses, {
      token: this.#token(),
      tls: this.tls,
      consistency,
    }));
  }

  /** For messages. */
  get address(): string {
    return this.addresses.join(", ");
  }

  /** Of the first node, whose login serves for all. */
  get url(): string {
    return `${this.#usesTls ? "https" : "http"}://${this.addresses[0]}`;
  }

  get tls(): TlsOptions | undefined {
    if (!this.#usesTls) return undefined;
    const { caCert, clientCert, clientKey } = this.#options;
    return { ca: readPem(caCert), cert: readPem(clientCert), key: readPem(clientKey) };
  }

  get savedLogin(): SavedLogin {
    return new SavedLogin(this.url);
  }

  get hasOwnToken(): boolean {
    return this.#options.token !== undefined;
  }

  /** An error's message, with the way out where the fault is in how we connect. */
  explain(error: LanternError): string {
    const { token } = this.#options;
    const isAlone = this.addresses.length === 1;
    if (isAlone && error.code === "UNAVAILABLE" && /ECONNREFUSED/.test(error.message)) {
      const port = Number(this.address.split(":").at(-1));
      const serve = port === DEFAULT_PORT ? "lantern serve" : `lantern serve --port ${port}`;
      return `no server answers at ${this.address}. Start one with "${serve}"`;
    }
    if (error.code === "UNAUTHENTICATED" && token === undefined) {
      if (this.#usesLogin) {
        const { message } = error.cause instanceof LanternError ? error.cause : error;
        return `${message}. Run "lantern login" again`;
      }
      return `${error.message}. Give a token with --token or LANTERN_TOKEN, or run "lantern login"`;
    }
    const hint = error.code === "UNAVAILABLE" ? this.#tlsHint(error.message) : undefined;
    return hint === undefined ? error.message : `${error.message}. ${hint}`;
  }

  #token(): string | ReturnType<typeof tokenSource> | undefined {
    if (this.hasOwnToken) return this.#options.token;
    const { savedLogin } = this;
    const login = savedLogin.read();
    this.#usesLogin = login !== undefined;
    return login && tokenSource(savedLogin, login);
  }

  get #usesTls(): boolean {
    const { tls, caCert, clientCert } = this.#options;
    return tls || caCert !== undefined || clientCert !== undefined;
  }

  #tlsHint(problem: string): string | undefined {
    if (this.#usesTls) return TLS_HINTS.find(([pattern]) => pattern.test(problem))?.[1];
    const hungUp = /\bcannot reach .*(closed the connection|ECONNRESET|EPIPE|Protocol error)/;
    return hungUp.test(problem) ? "If the server uses TLS, add --tls" : undefined;
  }

  /** A later command connects anew. */
  async close(): Promise<void> {
    const client = this.#client;
    this.#client = undefined;
    await client?.close();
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
