// One HTTP/2 connection, from dialling to its end. It is never reopened: the transport makes another.
//
// Invariants: no stream is opened until the server's SETTINGS have arrived, so a call that fails
// before then has provably not left. The socket keeps the process alive exactly while `#users > 0`.
import {
  type ClientHttp2Session,
  type ClientHttp2Stream,
  connect,
  constants,
  type OutgoingHttpHeaders,
} from "node:http2";
import { connect as connectTcp, isIP, type Socket } from "node:net";
import { type ConnectionOptions, connect as connectTls } from "node:tls";
import type { Address } from "../../address.js";
import type { TlsOptions } from "../../options.js";
import { backgroundTimeout, type Timer } from "../../timers.js";
import { unreachable } from "../failures.js";

const CONNECT_TIMEOUT_MS = 10_000;
/** Also the most that a stream buffers for a reader that has stalled. */
const STREAM_WINDOW_BYTES = 4 * 2 ** 20;
const CONNECTION_WINDOW_BYTES = 64 * 2 ** 20;
/** Past Node's default of 10, streams are refused. The batcher's own limits bound what is held. */
const MAX_SESSION_MEGABYTES = 4096;
/** Stream ids run out at 2^31, which a busy client reaches within days. */
const LAST_STREAM_ID = 2 ** 30;

export interface ConnectionSettings {
  address: Address;
  tls: TlsOptions | undefined;
  keepAliveMs: number;
}

export class Connection {
  /** Rejects with a `TransportError` if the server cannot be reached. */
  readonly ready: Promise<void>;
  isReady: boolean = false;
  /** Why the connection ended, if it has. */
  failure: Error | undefined;
  readonly #socket: Socket;
  readonly #session: ClientHttp2Session;
  #users = 0;
  #lastProcessedStreamId = Infinity;
  #timer: Timer;

  constructor({ address, tls, keepAliveMs }: ConnectionSettings, onClose: () => void) {
    const socket = (this.#socket = dial(address, tls));
    const session = (this.#session = connect(address.origin, {
      createConnection: () => socket,
      maxSessionMemory: MAX_SESSION_MEGABYTES,
      settings: { enablePush: false, initialWindowSize: STREAM_WINDOW_BYTES },
    }));
    this.#timer = backgroundTimeout(() => this.destroy("it did not answer"), CONNECT_TIMEOUT_MS);
    // After a TLS alert, the session waits for ever for a socket that Node does not close.
    socket.on("error", (error) => this.destroy(error));
    session.on("error", (error: Error) => (this.failure ??= error));
    session.on("goaway", (code: number, lastStreamId: number) => {
      this.#lastProcessedStreamId = lastStreamId;
      if (code !== 0)
        this.failure ??= new Error(`it ended the connection with HTTP/2 code ${code}`);
    });
    this.ready = new Promise((resolve, reject) => {
      session.once("remoteSettings", () => {
        if (session.destroyed) return;
        clearTimeout(this.#timer);
        session.setLocalWindowSize(CONNECTION_WINDOW_BYTES);
        if (keepAliveMs !== Infinity) this.#keepAlive(keepAliveMs);
        this.isReady = true;
        resolve();
      });
      session.once("close", () => {
        clearTimeout(this.#timer);
        reject(unreachable(address.name, this.failure ?? "it closed the connection"));
        onClose();
      });
    });
  }

  get takesCalls(): boolean {
    return !this.#session.closed && !this.#session.destroyed && !this.#socket.destroyed;
  }

  acquire(): void {
    if (this.#users++ === 0) this.#socket.ref();
  }

  release(): void {
    if (--this.#users > 0) return;
    // Dialling keeps a process alive even when the socket is unreferenced.
    if (this.isReady) this.#socket.unref();
    else this.destroy("no call is waiting for it");
  }

  request(headers: OutgoingHttpHeaders): ClientHttp2Stream {
    const stream = this.#session.request(headers);
    if ((stream.id ?? 0) > LAST_STREAM_ID) setImmediate(() => this.#session.close());
    return stream;
  }

  /** Whether the server has said that it did not look at this stream (RFC 9113, section 8.7). */
  wasRefused(stream: ClientHttp2Stream): boolean {
    if ((stream.id ?? 0) > this.#lastProcessedStreamId) return true;
    // When a whole session fails, its streams take on its code, which says nothing of each one.
    return stream.rstCode === constants.NGHTTP2_REFUSED_STREAM && this.failure === undefined;
  }

  destroy(reason: string | Error): void {
    this.failure ??= typeof reason === "string" ? new Error(reason) : reason;
    this.#session.destroy();
    this.#socket.destroy();
  }

  #keepAlive(intervalMs: number): void {
    let answered = true;
    const check = (): void => {
      if (this.#session.destroyed) return;
      if (!answered) return this.destroy(`it did not answer a ping within ${intervalMs} ms`);
      answered = false;
      this.#session.ping((error) => (answered = error === null || this.#session.closed));
      wait();
    };
    // If this process was the one that stalled, the answer is in the socket: let it be read first.
    const wait = (): void =>
      void (this.#timer = backgroundTimeout(() => setImmediate(check), intervalMs));
    wait();
  }
}

function dial({ secure, host, port }: Address, tls: TlsOptions | undefined): Socket {
  if (!secure) return connectTcp({ host, port, noDelay: true });
  const { ca, cert, key, servername = isIP(host) ? undefined : host } = tls ?? {};
  const options = { host, port, ca, cert, key, servername, ALPNProtocols: ["h2"] };
  return connectTls(options as ConnectionOptions);
}
