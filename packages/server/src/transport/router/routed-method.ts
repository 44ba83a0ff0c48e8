// One method as Connect's router serves it: gRPC, gRPC-Web and Connect, binary and JSON, unary and
// streaming. Admission, limits and deadlines have been seen to, as for the direct path.
import type { DescMessage } from "@bufbuild/protobuf";
import { createConnectRouter, createContextValues } from "@connectrpc/connect";
import {
  createAsyncIterable,
  type UniversalHandler,
  type UniversalServerRequest,
} from "@connectrpc/connect/protocol";
import { decodeMessage, encodeMessage } from "@lantern/core/internal/wire";
import type { IncomingHttpHeaders } from "node:http2";
import { type Method, takesStream } from "../../pipeline/method.js";
import { descriptorOf } from "../../services/schema.js";
import { GZIP } from "../compression.js";
import { isFramed, rpcFormatOf } from "../content-type.js";
import type { TransportContext } from "../context.js";
import type { Exchange } from "../exchange.js";
import { frame } from "../frame.js";
import { singleMessage } from "../single-message.js";
import { checkWire } from "./check-wire.js";
import { EXCHANGE, implementationOf } from "./implementation.js";
import { sendResponse } from "./send-response.js";
import { streamedBody } from "./streamed-body.js";

const ANSWER_HEADERS = [
  "content-type",
  "accept-encoding",
  "grpc-accept-encoding",
  "connect-accept-encoding",
];

export class RoutedMethod {
  readonly #method: Method;
  readonly #input: DescMessage;
  readonly #handler: UniversalHandler;

  constructor(method: Method, { settings }: TransportContext) {
    this.#method = method;
    const descriptor = descriptorOf(method.path);
    this.#input = descriptor.input;
    const router = createConnectRouter({
      acceptCompression: [GZIP],
      readMaxBytes: settings.maxRequestBytes,
      // A misspelt `ttlMs` must not quietly become the default. The other schemas are not ours.
      jsonOptions: { ignoreUnknownFields: !method.service.startsWith("lantern.") },
    });
    [this.#handler] = router.rpc(descriptor, implementationOf(method, descriptor)).handlers;
  }

  async serve(exchange: Exchange, body: Buffer): Promise<void> {
    const { call } = exchange;
    call.throwIfInterrupted();
    const vet = (bytes: Buffer): Uint8Array => this.#vet(exchange, bytes);
    const request: UniversalServerRequest = {
      httpVersion: exchange.httpVersion,
      method: exchange.verb,
      url: `http://localhost${this.#method.path}`,
      header: pick(call.headers, ANSWER_HEADERS),
      body: takesStream(this.#method)
        ? streamedBody(exchange, vet)
        : createAsyncIterable([vet(body)]),
      signal: call.signal,
      contextValues: createContextValues().set(EXCHANGE, exchange),
    };
    await sendResponse(exchange, await this.#handler(request));
  }

  /**
   * The router's decoder has no bound on what it allocates, misreads a field of the wrong wire type,
   * and reports bad bytes as INTERNAL. So it is only handed what ours has passed, uncompressed.
   */
  #vet(exchange: Exchange, body: Buffer): Uint8Array {
    const format = rpcFormatOf(exchange.call.headers);
    if (format === undefined || exchange.verb !== "POST") return body;
    let message: Uint8Array = singleMessage(exchange, format, body);
    const codec = format.isBinary ? this.#method.codecs?.request : undefined;
    if (codec) message = encodeMessage(codec, decodeMessage(codec, message));
    else if (format.isBinary) checkWire(this.#input, message);
    return isFramed(format) ? frame(message) : message;
  }
}

function pick(headers: IncomingHttpHeaders, names: string[]): Headers {
  const picked = new Headers();
  for (const name of names) if (name in headers) picked.set(name, String(headers[name]));
  return picked;
}
