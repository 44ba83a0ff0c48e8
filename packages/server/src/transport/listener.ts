// The one port. Each socket is counted, told apart (by TLS's ALPN, or by its first bytes), and
// handed to our HTTP/2 or Node's HTTP/1.1. Every time limit is ours, checked by one watchdog.
import { LanternError } from "@lantern/core/internal/api";
import { startTimer } from "@lantern/core/internal/engine";
import { once } from "node:events";
import * as http from "node:http";
import { type AddressInfo, createServer, type Server, type Socket } from "node:net";
import type { Server as TlsServer, TLSSocket } from "node:tls";
import type { Peer } from "../auth/identity.js";
import { isLoopback } from "../auth/loopback.js";
import { Connection } from "./connection.js";
import type { TransportContext } from "./context.js";
import { Http1Exchange } from "./http1-exchange.js";
import { MAX_HEADER_BYTES } from "./http2/protocol.js";
import { sniff } from "./sniff.js";
import { certificateNameOf, createTlsAcceptor, readTlsFiles } from "./tls.js";
import { Http1Request, responseToUpgrade } from "./upgrade.js";

const TCP_KEEPALIVE_MS = 60_000;

export class Listener {
  readonly #context: TransportContext;
  readonly #tcp: Server;
  readonly #tls: TlsServer | undefined;
  readonly #http1: http.Server;
  readonly #sockets = new Set<Socket>();
  /** Sockets whose protocol is not yet known, by their two addresses. */
  readonly #newcomers = new Map<string, { socket: Socket; dueAtMs: number }>();
  readonly #connections = new Map<Socket, Connection>();

  constructor(context: TransportContext) {
    this.#context = context;
    this.#tls = createTlsAcceptor(context.settings);
    this.#tls?.on("secureConnection", (socket) => this.#onSecure(socket));
    this.#tls?.on("tlsClientError", (error) => {
      context.log.debug({ reason: error.message }, "a TLS handshake failed");
    });
    this.#http1 = http.createServer(
      { maxHeaderSize: MAX_HEADER_BYTES, IncomingMessage: Http1Request },
      (request, response) => {
        const connection = this.#connections.get(request.socket);
        if (connection) new Http1Exchange(connection, request, response).begin();
      },
    );
    this.#http1.on("upgrade", (request) => {
      const connection = this.#connections.get(request.socket);
      const response = responseToUpgrade(request, request.socket);
      if (connection && response) new Http1Exchange(connection, request, response).begin();
      else request.socket.destroy();
    });
    this.#http1.keepAliveTimeout = 0;
    const tcpOptions = { noDelay: true, keepAlive: true, keepAliveInitialDelay: TCP_KEEPALIVE_MS };
    this.#tcp = createServer(tcpOptions, (socket) => this.#onSocket(socket));
    this.#tcp.maxConnections = context.settings.maxConnections;
    this.#tcp.on("drop", () => context.load.refusedConnections++);
  }

  /** Resolves to the port. */
  async listen(address: string, port: number): Promise<number> {
    try {
      await once(this.#tcp.listen({ host: address, port }), "listening");
    } catch (error) {
      const { code, message } = error as NodeJS.ErrnoException;
      const reason = code === "EADDRINUSE" ? "it is in use; choose another with --port" : message;
      const problem = `cannot listen on port ${port} of ${address}: ${reason}`;
      throw new LanternError("UNAVAILABLE", problem, { cause: error });
    }
    this.#tcp.on("error", (err) => this.#context.log.warn({ err }, "cannot accept a connection"));
    return (this.#tcp.address() as AddressInfo).port;
  }

  /** Reads the TLS files again, and returns the step that makes new connections use them. */
  prepareTls(): () => void {
    const options = this.#tls && readTlsFiles(this.#context.settings);
    return () => this.#tls?.setSecureContext(options!);
  }

  /** The watchdog's round. */
  enforceTimes(): void {
    const nowMs = performance.now();
    for (const { socket, dueAtMs } of this.#newcomers.values()) {
      if (nowMs >= dueAtMs) socket.destroy();
    }
    for (const connection of this.#connections.values()) connection.enforceTimes(nowMs);
  }

  /** Stops listening, and gives the calls under way until the shutdown timeout to finish. */
  async close(): Promise<void> {
    const closed = new Promise((resolve) => this.#tcp.close(resolve));
    for (const { socket } of this.#newcomers.values()) socket.destroy();
    for (const connection of this.#connections.values()) connection.drain();
    const { settings, load, log } = this.#context;
    const cutOff = (): void => {
      log.warn({ calls: load.calls }, "cutting off the calls that did not finish in time");
      for (const socket of this.#sockets) socket.destroy();
    };
    const stopTimer = startTimer(1000 * settings.shutdownTimeoutSeconds, cutOff);
    await closed;
    stopTimer();
  }

  #onSocket(socket: Socket): void {
    const { settings, load } = this.#context;
    const name = nameOf(socket);
    const dueAtMs = performance.now() + 1000 * settings.transferTimeoutSeconds;
    this.#newcomers.set(name, { socket, dueAtMs });
    load.connections = this.#sockets.add(socket).size;
    socket.on("error", () => socket.destroy());
    socket.once("close", () => {
      if (this.#newcomers.get(name)?.socket === socket) this.#newcomers.delete(name);
      this.#sockets.delete(socket);
      load.connections = this.#sockets.size;
    });
    if (socket.remoteAddress === undefined) socket.destroy();
    else if (this.#tls) this.#tls.emit("connection", socket);
    else sniff(socket, (isHttp2) => this.#adopt(socket, isHttp2, undefined));
  }

  #onSecure(socket: TLSSocket): void {
    socket.on("error", () => socket.destroy());
    // HTTP/2 forbids it, and the peer is known by the certificate of its first handshake.
    socket.disableRenegotiation();
    this.#adopt(socket, socket.alpnProtocol === "h2", certificateNameOf(socket));
  }

  #adopt(socket: Socket, isHttp2: boolean, certificateName: string | undefined): void {
    if (!this.#newcomers.delete(nameOf(socket))) return void socket.destroy();
    const address = socket.remoteAddress ?? "";
    const peer: Peer = { address, isLoopback: isLoopback(address), certificateName };
    socket.once("close", () => this.#connections.delete(socket));
    this.#connections.set(socket, new Connection(this.#context, socket, peer, isHttp2));
    if (isHttp2) return;
    this.#http1.emit("connection", socket);
    socket.resume();
  }
}

/** The same for a TLS socket as for the socket beneath it, which Node does not otherwise give. */
function nameOf({ remoteAddress, remotePort, localAddress }: Socket): string {
  return `${remoteAddress} ${remotePort} ${localAddress}`;
}
