// One HTTP request and its response: admitted, received, served, and sent.
//
// Invariants:
// - Nothing is buffered for a caller who has not been admitted.
// - A body that was cut short is never served, since a prefix of a message can be a valid message.
// - The exchange counts in the server's load until its stream has closed and its handler has ended.
//
// It is on the path of every call, so it makes no timer, and no closure unless something waits.
import type { LanternError } from "@lantern/core/internal/api";
import type { IncomingHttpHeaders, OutgoingHttpHeaders } from "node:http2";
import { Call, CALLER_LEFT, deadlineExceeded } from "../pipeline/call.js";
import { Allowance } from "./allowance.js";
import type { Connection } from "./connection.js";
import { checkCorsMethod, withCors } from "./cors.js";
import { frame } from "./frame.js";
import { RequestBody } from "./request-body.js";
import type { Route } from "./route.js";
import { withSequence } from "./sequence-header.js";
import { timeoutMsOf } from "./timeout-header.js";

const NO_BODY = Buffer.alloc(0);

export abstract class Exchange extends Allowance {
  readonly connection: Connection;
  readonly route: Route;
  readonly call: Call;
  readonly verb: string;
  /** The path and the query, as they were sent. */
  readonly target: string;
  /** The foreign origin that may read the response. */
  corsOrigin: string | undefined = undefined;
  /** The response has begun, or can no longer be sent. */
  responded: boolean = false;
  #body: RequestBody | undefined = undefined;
  #isClosed = false;

  constructor(
    connection: Connection,
    route: Route,
    verb: string,
    target: string,
    headers: IncomingHttpHeaders,
  ) {
    super(connection.context);
    this.connection = connection;
    this.verb = verb;
    this.target = target;
    this.route = route;
    this.call = new Call(this.route.endpoint, headers, connection.peer);
  }

  abstract get httpVersion(): string;
  /** The client has gone, or reset the stream. */
  abstract get isAborted(): boolean;
  /** For a route that takes its body piece by piece: what has come since it last asked. */
  abstract read(): Buffer | undefined;
  /** Ask once `read` has nothing. */
  abstract get hasRequestEnded(): boolean;
  /** This and `whenDrained` also resolve when the call is interrupted. */
  abstract whenReadable(): Promise<void>;
  abstract discardBody(): void;
  /** Sends more of the response. After false, a route with more to send awaits `whenDrained`. */
  abstract write(chunk: Uint8Array): boolean;
  abstract whenDrained(): Promise<void>;
  /** The client has not taken what was written. */
  abstract get needsDrain(): boolean;
  /** Ends the response, with the trailers that `start` announced. */
  abstract end(body?: Uint8Array | string, trailers?: OutgoingHttpHeaders): void;
  protected abstract sendHead(status: number, headers: OutgoingHttpHeaders, shape: Shape): void;
  /** Arranges for `onChunk` and `onEnd` to be called. */
  protected abstract listenToBody(): void;
  protected abstract cutOff(): void;

  begin(): void {
    const { call, context } = this;
    const isOpen = call.endpoint.access === "open";
    this.connection.add(this);
    if (isOpen) this.countAsStranger();
    try {
      this.corsOrigin = context.guard.check(call.headers);
      if (this.corsOrigin !== undefined) checkCorsMethod(this.verb, context.settings);
      // A probe must be answered however busy the server is.
      if (this.route.body !== "none" || !isOpen) context.load.checkCalls(isOpen);
      call.deadlineMs = call.startedAtMs + timeoutMsOf(call.headers);
      const admitted = context.pipeline.admit(call);
      if (admitted === undefined) this.#receive();
      else this.#waitFor(admitted.then(this.#receive.bind(this)));
    } catch (error) {
      this.fail(error);
    }
  }

  /** The chunk is only lent. If it `isLast`, the loan lasts through the `onEnd` that follows. */
  onChunk(chunk: Buffer, isLast: boolean): void {
    if (this.#body === undefined) return;
    try {
      this.#body.add(chunk, isLast && this.route.readsBodyAtOnce === true);
      this.call.endpoint.meter.requestBytes += chunk.length;
      this.holdRequest(chunk.length, this.#body.size);
    } catch (error) {
      this.fail(error);
    }
  }

  onEnd(): void {
    const body = this.#body;
    this.#body = undefined;
    if (body !== undefined && !this.isAborted) this.#serve(body.whole());
    body?.release();
  }

  onClose(): void {
    if (this.#isClosed) return;
    this.#isClosed = this.responded = true;
    this.#dropBody();
    this.call.interrupt(CALLER_LEFT);
    if (!this.call.settled) this.context.pipeline.fail(this.call, this.call.interruption);
    this.connection.remove(this);
    this.release();
  }

  /** Sends the head of the response, or returns false if it is too late for that. */
  start(status: number, headers: OutgoingHttpHeaders, shape: Shape): boolean {
    if (this.responded || this.isAborted) return false;
    this.responded = true;
    const origin = this.corsOrigin;
    const { cluster } = this.context.journal;
    const head = cluster === undefined ? headers : withSequence(headers, cluster);
    this.sendHead(status, origin === undefined ? head : withCors(head, origin), shape);
    return true;
  }

  /** Ends a gRPC response with its one message, which may be scratch memory. */
  endWithMessage(message: Uint8Array, trailers: OutgoingHttpHeaders): void {
    this.end(frame(message), trailers);
  }

  /** Sends a whole, successful response. */
  answer(status: number, headers: OutgoingHttpHeaders, body: Uint8Array | string): void {
    const size = Buffer.byteLength(body);
    this.holdAnswer(size);
    this.context.pipeline.succeed(this.call);
    if (this.start(status, { ...headers, "content-length": size }, "body")) this.end(body);
  }

  /**
   * Accounts for an answer until it has been sent. Throws if the server has no room for it. An open
   * endpoint's answer takes none: it is a few bytes, or a file that all its readers share.
   */
  holdAnswer(sizeBytes: number): void {
    if (this.responded) return;
    const { wrote, endpoint } = this.call;
    this.allow("transferTimeoutSeconds");
    if (endpoint.access !== "open") {
      if (!wrote) this.checkRoom(sizeBytes);
      this.holdBytes(sizeBytes);
    } else if (this.context.load.hasTooManyCalls) {
      // A probe passes the limit on calls, so it may not then keep its place.
      this.linger();
    }
    endpoint.meter.responseBytes += sizeBytes;
  }

  fail(error: unknown): void {
    const failure = this.context.pipeline.fail(this.call, error);
    if (this.responded) return;
    this.#dropBody();
    this.dropHeldBytes();
    if (this.call.identity.role === undefined) this.countAsStranger();
    this.linger();
    this.route.refuse(this, failure);
    // Many clients finish sending before they read, so the rest is taken and dropped.
    this.discardBody();
  }

  /** A response that has begun is left for its handler to end, with this error. */
  interrupt(reason: LanternError): void {
    this.call.interrupt(reason);
    if (!this.responded) this.fail(reason);
  }

  /** The watchdog's visit. */
  enforceTimes(nowMs: number): void {
    if (this.isOverdue(nowMs)) {
      const hadResponded = this.responded;
      this.interrupt(this.tooSlow());
      if (hadResponded) this.reset();
    } else if (nowMs >= this.call.deadlineMs && !this.call.interruption) {
      this.interrupt(deadlineExceeded());
    }
  }

  reset(): void {
    this.cutOff();
    this.onClose();
  }

  #receive(): void {
    if (this.responded) return;
    const { body, readsBodyAtOnce } = this.route;
    if (body === "none") this.discardBody();
    if (body === "none" || body === "streamed") return this.#serve(NO_BODY);
    this.#body = new RequestBody(
      body === "framed",
      this.call,
      this.context.settings,
      readsBodyAtOnce,
    );
    this.allow("transferTimeoutSeconds");
    this.listenToBody();
  }

  #dropBody(): void {
    this.#body?.release();
    this.#body = undefined;
  }

  #serve(body: Buffer): void {
    this.dueAtMs = Infinity;
    // The stream may close before `serve` has returned its promise.
    this.addHolder();
    try {
      const served = this.route.serve(this, body);
      if (served !== undefined) this.#waitFor(served);
    } catch (error) {
      this.fail(error);
    }
    this.release();
  }

  #waitFor(work: Promise<void>): void {
    this.addHolder();
    work.then(
      () => this.release(),
      (error) => {
        this.fail(error);
        this.release();
      },
    );
  }
}

/** What follows a response's head. */
export type Shape = "nothing" | "body" | "body and trailers";
