// The short way for a plain unary call: binary, uncompressed, gRPC or Connect. With the memory
// journal it runs from the request's last byte to the response's without a promise.
import { decodeMessage, type MethodCodecs, Writer } from "@lantern/core/internal/wire";
import type { Answer, UnaryMethod } from "../pipeline/method.js";
import type { Exchange } from "./exchange.js";
import { unframe } from "./frame.js";
import { refuseRpc } from "./refuse.js";
import type { Route } from "./route.js";

// Frozen, so that HTTP/2 encodes them once.
const GRPC_HEADERS = Object.freeze({ "content-type": "application/grpc+proto" });
const GRPC_OK = Object.freeze({ "grpc-status": "0" });
const CONNECT_HEADERS = { "content-type": "application/proto" };

const scratch = new Writer();

export class DirectRoute implements Route {
  readonly endpoint: UnaryMethod;
  /** Framed is gRPC, and plain is Connect. */
  readonly body: "framed" | "plain";
  readonly readsBodyAtOnce: boolean = true;
  readonly refuse: Route["refuse"] = refuseRpc;
  readonly #codecs: MethodCodecs<object, object>;

  constructor(method: UnaryMethod, codecs: MethodCodecs<object, object>, body: "framed" | "plain") {
    this.endpoint = method;
    this.body = body;
    this.#codecs = codecs;
  }

  serve(exchange: Exchange, body: Buffer): void | Promise<void> {
    const message = this.body === "framed" ? unframe(body, false) : body;
    const request = decodeMessage(this.#codecs.request, message);
    const answer = exchange.context.pipeline.run(this.endpoint, request, exchange.call);
    return answer instanceof Promise
      ? this.#sendLater(exchange, answer)
      : this.#send(exchange, answer);
  }

  #sendLater(exchange: Exchange, answer: Promise<Answer<object>>): Promise<void> {
    return answer.then((settled) => this.#send(exchange, settled));
  }

  #send(exchange: Exchange, answer: Answer<object>): void {
    const message = answer instanceof Uint8Array ? answer : this.#encode(answer);
    if (this.body === "plain") return exchange.answer(200, CONNECT_HEADERS, Buffer.from(message));
    exchange.holdAnswer(message.length);
    exchange.context.pipeline.succeed(exchange.call);
    if (exchange.start(200, GRPC_HEADERS, "body and trailers")) {
      exchange.endWithMessage(message, GRPC_OK);
    }
  }

  #encode(response: object): Uint8Array {
    scratch.reset();
    this.#codecs.response.encode(scratch, response);
    return scratch.written();
  }
}
