import {
  constants,
  type IncomingHttpHeaders,
  type OutgoingHttpHeaders,
  type ServerHttp2Stream,
} from "node:http2";
import type { Connection } from "./connection.js";
import { Exchange, type Shape } from "./exchange.js";

// The stream points back to its exchange, so that all streams can share the same listeners.
const EXCHANGE = Symbol("exchange");
type Stream = ServerHttp2Stream & { [EXCHANGE]: Http2Exchange };

// `sendDate` is missing from Node's types. gRPC servers send no Date, and it would cost a header.
const WITH_TRAILERS = { waitForTrailers: true, sendDate: false };
const WITH_NOTHING = { endStream: true };

export class Http2Exchange extends Exchange {
  readonly httpVersion: string = "2.0";
  readonly input: ServerHttp2Stream;
  readonly output: ServerHttp2Stream;
  trailers: OutgoingHttpHeaders = NO_TRAILERS;

  constructor(connection: Connection, stream: ServerHttp2Stream, headers: IncomingHttpHeaders) {
    super(connection, headers[":method"] ?? "", headers[":path"] ?? "", headers);
    this.input = this.output = stream;
    (stream as Stream)[EXCHANGE] = this;
    stream.on("error", ignore);
    stream.on("close", onClose);
  }

  get isAborted(): boolean {
    return this.input.closed || this.input.destroyed;
  }

  end(body?: Uint8Array | string, trailers: OutgoingHttpHeaders = NO_TRAILERS): void {
    this.trailers = trailers;
    // Node has already ended the response to a HEAD request.
    if (!this.output.writableEnded) this.output.end(body);
  }

  protected sendHead(status: number, headers: OutgoingHttpHeaders, shape: Shape): void {
    const stream = this.output;
    const head = status === 200 ? headers : { ...headers, ":status": status };
    if (shape !== "body and trailers") {
      return stream.respond(head, shape === "nothing" ? WITH_NOTHING : undefined);
    }
    stream.on("wantTrailers", onWantTrailers);
    stream.respond(head, WITH_TRAILERS);
  }

  protected listenToBody(): void {
    this.input.on("data", onData);
    this.input.on("end", onEnd);
  }

  protected cutOff(): void {
    const stream = this.output;
    // A client that has the whole response should keep it.
    const isComplete = stream.writableFinished;
    stream.close(isComplete ? constants.NGHTTP2_NO_ERROR : constants.NGHTTP2_CANCEL);
    stream.destroy();
  }
}

const NO_TRAILERS: OutgoingHttpHeaders = {};

/** An error is followed by `close`. */
function ignore(): void {}

function onData(this: Stream, chunk: Buffer): void {
  this[EXCHANGE].onChunk(chunk);
}

function onEnd(this: Stream): void {
  this[EXCHANGE].onEnd();
}

function onClose(this: Stream): void {
  this[EXCHANGE].onClose();
}

function onWantTrailers(this: Stream): void {
  this.sendTrailers(this[EXCHANGE].trailers);
}
