import { LanternError } from "@lantern/core/internal/api";
import type { ServerHttp2Session } from "node:http2";
import type { Socket } from "node:net";
import type { Peer } from "../auth/identity.js";
import type { TransportContext } from "./context.js";
import type { Exchange } from "./exchange.js";

/** Time for the last bytes to leave, and for the client to hang up first. */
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
  readonly #session: ServerHttp2Session | undefined;
  readonly #exchanges = new Set<Exchange>();
  /** How long it may stay without an exchange, from `#emptySinceMs`. */
  #patienceMs: number;
  /** Set by the watchdog, so that a busy connection never reads the clock for it. */
  #emptySinceMs: number | undefined;
  #bytesHeard = 0;
  /** Counted in the watchdog's rounds, so that a stall of our own is not held against the client. */
  #silenceMs = 0;

  constructor(context: TransportContext, socket: Socket, peer: Peer, session?: ServerHttp2Session) {
    this.context = context;
    this.peer = peer;
    this.#socket = socket;
    this.#session = session;
    const { idleTimeoutSeconds, transferTimeoutSeconds } = context.settings;
    // An HTTP/1.1 client that has got this far is in the middle of its first request's headers.
    this.#patienceMs = 1000 * (session ? idleTimeoutSeconds : transferTimeoutSeconds);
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
    for (const exchange of this.#exchanges) exchange.enforceTimes(nowMs);
    if (this.#session && !this.#session.destroyed) this.#checkAlive(this.#session);
    if (this.#exchanges.size > 0) return;
    this.#emptySinceMs ??= nowMs;
    if (nowMs - this.#emptySinceMs >= this.#patienceMs) this.drain();
  }

  /** Calls that would end by themselves may finish. Streams, which might not, are told to stop. */
  drain(): void {
    if (this.isDraining) return;
    this.isDraining = true;
    this.#session?.close();
    if (this.#exchanges.size === 0) return this.#hangUp();
    const reason = new LanternError("UNAVAILABLE", "the server is shutting down");
    for (const exchange of this.#exchanges) {
      if (exchange.call.endpoint.isLongLived) exchange.interrupt(reason);
    }
  }

  /**
   * Pings a silent client, and drops one that stays silent. Besides a dead peer, this finds a session
   * that nghttp2 has given up over a bad frame: Node stops reading it then, and reports nothing.
   */
  #checkAlive(session: ServerHttp2Session): void {
    const { bytesRead } = this.#socket;
    this.#silenceMs = bytesRead === this.#bytesHeard ? this.#silenceMs + WATCHDOG_PERIOD_MS : 0;
    this.#bytesHeard = bytesRead;
    const limitMs = 1000 * this.context.settings.transferTimeoutSeconds;
    const overdueMs = this.#silenceMs - limitMs;
    if (overdueMs >= Math.max(limitMs, MIN_PING_WAIT_MS)) this.#socket.destroy();
    else if (overdueMs >= 0 && overdueMs < WATCHDOG_PERIOD_MS) session.ping(() => {});
  }

  #hangUp(): void {
    const socket = this.#socket;
    if (this.#session === undefined) socket.destroySoon();
    setTimeout(() => socket.destroy(), CLOSE_LINGER_MS).unref();
  }
}
