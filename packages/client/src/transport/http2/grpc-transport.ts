// gRPC directly on node:http2. A full gRPC library takes several times as long to load, and does
// not say whether a failed request ever left, which is what decides if a write may be sent again.
import type { OutgoingHttpHeaders } from "node:http2";
import { createSecureContext, type SecureContextOptions } from "node:tls";
import { invalid } from "@lantern/core/internal/api";
import { messageOf } from "../../errors.js";
import { framedBody } from "../frames.js";
import {
  type StreamResponse,
  type Transport,
  TransportError,
  type TransportRequest,
  type UnaryResponse,
} from "../transport.js";
import { Connection, type ConnectionSettings } from "./connection.js";
import { GrpcCall } from "./grpc-call.js";

export class GrpcTransport implements Transport {
  readonly name: string;
  readonly #settings: ConnectionSettings;
  /** The current connection, and those that the server is draining. */
  readonly #connections = new Set<Connection>();
  #current: Connection | undefined;
  #closed = false;

  constructor(settings: ConnectionSettings) {
    this.name = settings.address.name;
    this.#settings = settings;
    if (settings.tls !== undefined) checkTls(settings.tls as SecureContextOptions);
  }

  unary(request: TransportRequest): Promise<UnaryResponse> {
    return this.#call(request, (call) => call.unary());
  }

  stream(request: TransportRequest): Promise<StreamResponse> {
    return this.#call(request, (call) => call.serverStream());
  }

  close(): void {
    this.#closed = true;
    for (const connection of this.#connections) connection.destroy("the client is closed");
  }

  async #call<T>(request: TransportRequest, read: (call: GrpcCall) => Promise<T>): Promise<T> {
    const { cancellation } = request;
    cancellation.throwIfCancelled();
    const connection = this.#connection();
    connection.acquire();
    try {
      if (!connection.isReady) await untilReady(connection, request);
      const stream = connection.request(this.#headers(request));
      stream.on("close", () => connection.release());
      stream.end(framedBody(request, allocate));
      return read(new GrpcCall(this.name, connection, stream, cancellation));
    } catch (cause) {
      connection.release();
      if (cause instanceof TransportError) throw cause;
      const problem = `cannot call ${this.name}: ${messageOf(cause)}`;
      throw new TransportError("UNAVAILABLE", problem, "unprocessed", { cause });
    }
  }

  #connection(): Connection {
    if (this.#closed) throw new TransportError("CANCELLED", "the client is closed", "unprocessed");
    if (this.#current?.takesCalls) return this.#current;
    const connection = new Connection(this.#settings, () => this.#connections.delete(connection));
    this.#connections.add(connection);
    return (this.#current = connection);
  }

  #headers({ method, headers }: TransportRequest): OutgoingHttpHeaders {
    return {
      ":method": "POST",
      ":path": this.#settings.address.pathPrefix + method.path,
      "content-type": "application/grpc",
      te: "trailers",
      ...headers,
    };
  }
}

const allocate = (byteCount: number): Buffer<ArrayBuffer> => Buffer.allocUnsafe(byteCount);

async function untilReady(
  connection: Connection,
  { cancellation }: TransportRequest,
): Promise<void> {
  await new Promise<void>((resolve, reject) => {
    cancellation.onCancel = resolve;
    connection.ready.then(resolve, reject);
  });
  cancellation.throwIfCancelled();
}

function checkTls({ ca, cert, key }: SecureContextOptions): void {
  if ((cert === undefined) !== (key === undefined))
    throw invalid("give tls.cert and tls.key together");
  // Node passes over what is not a certificate, such as the name of the file that holds one.
  if (ca !== undefined && ![ca].flat().every((pem) => Buffer.from(pem).includes("-----BEGIN"))) {
    throw invalid("tls.ca must hold certificates as PEM text");
  }
  try {
    createSecureContext({ ca, cert, key });
  } catch (error) {
    throw invalid(`the tls options cannot be used: ${messageOf(error)}`);
  }
}
