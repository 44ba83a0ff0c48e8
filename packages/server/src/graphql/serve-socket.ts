// GraphQL over a WebSocket: graphql-ws's protocol, and the older one that Graphik's clients speak.
//
// The socket stays an exchange for as long as it is open, so the server's origin check, call limit,
// watchdog and shutdown all cover it. Until its first message is accepted it may send very little.
import { invalid, LanternError } from "@lantern/core/internal/api";
import {
  CloseCode,
  GRAPHQL_TRANSPORT_WS_PROTOCOL,
  makeServer,
  type ServerOptions,
} from "graphql-ws";
import type { IncomingHttpHeaders } from "node:http2";
import { type WebSocket, WebSocketServer } from "ws";
import { Call } from "../pipeline/call.js";
import type { Endpoint } from "../pipeline/endpoint.js";
import type { Exchange } from "../transport/exchange.js";
import { Http1Exchange } from "../transport/http1-exchange.js";
import { type Engine, formatErrors, formatResult } from "./engine.js";
import { fromOlderProtocol, OLDER_PROTOCOL, toOlderProtocol } from "./older-protocol.js";
import { Carrier, toGraphqlError } from "./operation.js";

const MAX_MESSAGE_BYTES = 2 ** 20;
const MAX_BYTES_UNIDENTIFIED = 128 * 2 ** 10;
const MAX_OPERATIONS = 100;
const INIT_TIMEOUT_MS = 10_000;
/** Proxies close a socket that stays silent. */
const HEARTBEAT_MS = 15_000;
const [GOING_AWAY, TRY_AGAIN_LATER] = [1001, 1013];
const MAX_REASON_BYTES = 123;

const handshakes = new WebSocketServer({
  noServer: true,
  clientTracking: false,
  maxPayload: MAX_MESSAGE_BYTES,
  // One message in each turn, so that a subscription is listening before the next message's write.
  allowSynchronousEvents: false,
  handleProtocols: (offered) =>
    [GRAPHQL_TRANSPORT_WS_PROTOCOL, OLDER_PROTOCOL].find((name) => offered.has(name)) ?? false,
});

/** `identified` is the endpoint that the caller is admitted to, once they have said who they are. */
export function serveSocket(engine: Engine, exchange: Exchange, identified: Endpoint): void {
  const request = exchange instanceof Http1Exchange ? exchange.takeUpgrade() : undefined;
  if (request === undefined) throw invalid("a WebSocket needs an HTTP/1.1 upgrade");
  exchange.allow("transferTimeoutSeconds");
  handshakes.handleUpgrade(request, request.socket, Buffer.alloc(0), (socket) => {
    const session = new Session(engine, exchange, socket, identified);
    const limitStranger = (): void => {
      if (session.isIdentified) request.socket.off("data", limitStranger);
      else if (request.socket.bytesRead > MAX_BYTES_UNIDENTIFIED) exchange.reset();
    };
    request.socket.on("data", limitStranger);
  });
}

class Session {
  readonly #engine: Engine;
  readonly #exchange: Exchange;
  readonly #socket: WebSocket;
  readonly #identified: Endpoint;
  #carrier: Carrier | undefined;
  #running = 0;
  #unsent = 0;

  constructor(engine: Engine, exchange: Exchange, socket: WebSocket, identified: Endpoint) {
    this.#engine = engine;
    this.#exchange = exchange;
    this.#socket = socket;
    this.#identified = identified;
    const { call, context } = exchange;
    context.pipeline.succeed(call);
    const isOlder = socket.protocol === OLDER_PROTOCOL;
    const onClosed = makeServer(this.#options()).opened(
      {
        protocol: isOlder ? GRAPHQL_TRANSPORT_WS_PROTOCOL : socket.protocol,
        send: (text) => this.#send(isOlder ? toOlderProtocol(text) : text),
        close: (code, reason) => this.#close(code, reason),
        onMessage: (handle) => this.#listen(isOlder ? (text) => this.#relay(text, handle) : handle),
      },
      undefined,
    );
    const heartbeat = setInterval(
      () => (isOlder ? void this.#send('{"type":"ka"}') : socket.ping()),
      HEARTBEAT_MS,
    );
    socket.on("error", () => exchange.linger());
    socket.on("ping", () => this.#checkBacklog());
    socket.once("close", () => {
      clearInterval(heartbeat);
      void onClosed();
    });
    call.signal.addEventListener("abort", () => {
      this.#close(GOING_AWAY, call.interruption!.message);
      this.#carrier?.call.interrupt(call.interruption!);
    });
  }

  get isIdentified(): boolean {
    return this.#carrier !== undefined;
  }

  #options(): ServerOptions {
    return {
      connectionInitWaitTimeout: INIT_TIMEOUT_MS,
      onConnect: ({ connectionParams }) => this.#identify(connectionParams ?? {}),
      onSubscribe: (_context, _id, request) => {
        if (this.#running <= MAX_OPERATIONS) return this.#engine.prepare(request, this.#carrier!);
        const problem = `a socket may have at most ${MAX_OPERATIONS} operations under way`;
        return [toGraphqlError(new LanternError("RESOURCE_EXHAUSTED", problem))];
      },
      onNext: (_context, _id, _request, _args, result) => formatResult(result),
      onError: (_context, _id, _request, errors) => formatErrors(errors),
    };
  }

  /** The call lasts as long as the socket, and is interrupted when the caller's token runs out. */
  async #identify(parameters: Record<string, unknown>): Promise<boolean> {
    const { call: outer, context } = this.#exchange;
    const call = new Call(
      this.#identified,
      withAuthorization(outer.headers, parameters),
      outer.peer,
    );
    call.signal.addEventListener("abort", () => {
      const { code, message } = context.pipeline.fail(call, call.interruption);
      this.#close(code === "UNAVAILABLE" ? TRY_AGAIN_LATER : CloseCode.Forbidden, message);
    });
    try {
      await context.pipeline.admit(call);
      outer.throwIfInterrupted();
      this.#carrier = new Carrier(call);
    } catch (error) {
      call.interrupt(context.pipeline.explain(call.endpoint, error));
    }
    return this.isIdentified;
  }

  /** Older clients start their operations without waiting to be accepted, so those wait here. */
  #listen(handle: (text: string) => Promise<void>): void {
    let first: Promise<void> | undefined;
    const run = async (text: string): Promise<void> => {
      if (this.#socket.readyState !== this.#socket.OPEN) return;
      this.#running++;
      this.#setTimeLimit();
      try {
        await handle(text);
      } catch (error) {
        const { message } = this.#exchange.context.pipeline.explain(this.#identified, error);
        this.#close(CloseCode.InternalServerError, message);
      }
      this.#running--;
      this.#setTimeLimit();
    };
    this.#socket.on("message", (data: Buffer) => {
      this.#identified.meter.requestBytes += data.length;
      if (first === undefined) first = run(data.toString());
      else void first.then(() => run(data.toString()));
    });
  }

  async #relay(text: string, handle: (text: string) => Promise<void>): Promise<void> {
    const translated = fromOlderProtocol(text);
    if (translated === undefined) this.#close(1000, "");
    else await handle(translated);
  }

  /** Settles once it is on its way, which holds a subscription to its reader's pace. */
  async #send(text: string): Promise<void> {
    this.#checkBacklog();
    this.#identified.meter.responseBytes += text.length;
    if (this.#unsent++ === 0) this.#setTimeLimit();
    await new Promise((resolve) => this.#socket.send(text, resolve));
    if (--this.#unsent === 0 && this.#running > 0) this.#setTimeLimit();
  }

  #checkBacklog(): void {
    if (this.#socket.bufferedAmount > this.#exchange.context.settings.maxAnswerBytes)
      this.#exchange.reset();
  }

  /** A client may stay idle, or leave its answers unread, for as long as any connection may idle. */
  #setTimeLimit(): void {
    if (this.#socket.readyState !== this.#socket.OPEN || !this.isIdentified) return;
    if (this.#running > 0 && this.#unsent === 0) this.#exchange.dueAtMs = Infinity;
    else if (this.#exchange.dueAtMs === Infinity || this.#unsent === 0)
      this.#exchange.allow("idleTimeoutSeconds");
  }

  #close(code: number | undefined, reason: string = ""): void {
    if (this.#socket.readyState !== this.#socket.OPEN) return;
    this.#socket.close(code, reason.replace(/[^ -~]/g, "?").slice(0, MAX_REASON_BYTES));
    this.#exchange.linger();
  }
}

/** Clients put it at the top of their first message, or under `headers`, in either case. */
function withAuthorization(
  headers: IncomingHttpHeaders,
  parameters: Record<string, unknown>,
): IncomingHttpHeaders {
  const entries = [parameters, parameters.headers ?? {}].flatMap((each) =>
    Object.entries(each as Record<string, unknown>),
  );
  const [, authorization] = entries.find(([name]) => name.toLowerCase() === "authorization") ?? [];
  return typeof authorization === "string" ? { ...headers, authorization } : headers;
}
