import { LanternError } from "@lantern/core/internal/api";
import type { Socket } from "node:net";
import type { Peer } from "../auth/identity.js";
import type { TransportContext } from "./context.js";
import type { Exchange } from "./exchange.js";
import { Http2Exchange } from "./http2-exchange.js";
import type { RequestHead } from "./http2/head-reader.js";
import { ConnectionError } from "./http2/protocol.js";
import { Session } from "./http2/session.js";
import type { Route } from "./route.js";

/** Time for the client to hang up first. */
const CLOSE_LINGER_MS = 500;
const MIN_PING_WAIT_MS = 1000;
export const WATCHDOG_PERIOD_MS = 200;

/** A socket whose protocol is known, and the exchanges under way on it. */
export class Connection {
  readonly context: TransportContext;
  readonly peer: Peer;
  /** It takes no new calls, and closes after its last. */
  isDraining: boolean = false;
  readonly #socket: Socket;
  readonly #session: Session | undefined;
  readonly #exchanges = new Set<Exchange>();
  /** How long it may stay without an exchange, from `#emptySinceMs`. */
  #patienceMs: number;
  /** Set by the watchdog, so that a busy connection never reads the clock for it. */
  #emptySinceMs: number | undefined;
  /** Once we have hung up: how long the client has to take the last bytes. */
  #cutOffAtMs = Infinity;
  #bytesHeard = 0;
  /** Counted in the watchdog's rounds, so that a stall of our own is not held against the client. */
  #silenceMs = 0;

  constructor(context: TransportContext, socket: Socket, peer: Peer, isHttp2: boolean) {
    this.context = context;
    this.peer = peer;
    this.#socket = socket;
    this.#session = isHttp2 ? this.#openSession() : undefined;
    const { idleTimeoutSeconds, transferTimeoutSeconds } = context.settings;
    // An HTTP/1.1 client that has got this far is in the middle of its first request's headers.
    this.#patienceMs = 1000 * (isHttp2 ? idleTimeoutSeconds : transferTimeoutSeconds);
    socket.once("close", () => this.#exchanges.forEach((exchange) => exchange.onClose()));
  }

  add(exchange: Exchange): void {
    this.#exchanges.add(exchange);
    this.#emptySinceMs = undefined;
    this.#patienceMs = 1000 * this.context.settings.idleTimeoutSeconds;
  }

  remove(exchange: Exchange): void {
    this.#exchanges.delete(exchange);
    if (this.isDraining && this.#exchanges.size === 0) this.#hangUp();
  }

  /** The watchdog's visit. */
  enforceTimes(nowMs: number): void {
    if (nowMs >= this.#cutOffAtMs) this.#socket.destroy();
    for (const exchange of this.#exchanges) exchange.enforceTimes(nowMs);
    if (this.#session) this.#checkAlive(this.#session);
    if (this.#exchanges.size > 0) return;
    this.#emptySinceMs ??= nowMs;
    if (nowMs - this.#emptySinceMs >= this.#patienceMs) this.drain();
  }

  /** Calls that would end by themselves may finish. Streams, which might not, are told to stop. */
  drain(): void {
    if (this.isDraining) return;
    this.isDraining = true;
    this.#session?.goAway();
    if (this.#exchanges.size === 0) return this.#hangUp();
    const reason = new LanternError("UNAVAILABLE", "the server is shutting down");
    for (const exchange of this.#exchanges) {
      if (exchange.call.endpoint.isLongLived) exchange.interrupt(reason);
    }
  }

  #openSession(): Session {
    const { settings, routes, log } = this.context;
    // A client's calls share their head for as long as it does not change.
    let last: { head: RequestHead; route: Route } | undefined;
    return new Session(this.#socket, {
      maxStreams: settings.maxStreams,
      onRequest: (stream, head) => {
        if (last?.head !== head)
          last = { head, route: routes.find(head.verb, head.target, head.headers) };
        new Http2Exchange(this, stream, head, last.route).begin();
      },
      onFailure: (err) => {
        const peer = this.peer.address;
        if (err instanceof ConnectionError)
          log.debug({ peer, reason: err.message }, "a connection failed");
        else log.error({ peer, err }, "a connection failed unexpectedly");
        this.#hangUp();
      },
    });
  }

  /** Pings a silent client, and drops one that stays silent. */
  #checkAlive(session: Session): void {
    const { bytesRead } = this.#socket;
    this.#silenceMs = bytesRead === this.#bytesHeard ? this.#silenceMs + WATCHDOG_PERIOD_MS : 0;
    this.#bytesHeard = bytesRead;
    const limitMs = 1000 * this.context.settings.transferTimeoutSeconds;
    const overdueMs = this.#silenceMs - limitMs;
    if (overdueMs >= Math.max(limitMs, MIN_PING_WAIT_MS)) this.#socket.destroy();
    else if (overdueMs >= 0 && overdueMs < WATCHDOG_PERIOD_MS) session.ping();
  }

  #hangUp(): void {
    if (this.#cutOffAtMs !== Infinity) return;
    this.#cutOffAtMs = performance.now() + 1000 * this.context.settings.transferTimeoutSeconds;
    const socket = this.#socket;
    if (this.#session === undefined) return socket.destroySoon();
    this.#session.end();
    // To close at once, with bytes unread, would send a reset that can overtake the last answer.
    socket.once("finish", () => setTimeout(() => socket.destroy(), CLOSE_LINGER_MS).unref());
  }
}
