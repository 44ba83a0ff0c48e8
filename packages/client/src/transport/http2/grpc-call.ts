// One gRPC call on an HTTP/2 stream: https://github.com/grpc/grpc/blob/master/doc/PROTOCOL-HTTP2.md
import { type ClientHttp2Stream, constants, type IncomingHttpHeaders } from "node:http2";
import { fromGrpcStatus } from "@lantern/core/internal/wire";
import type { Cancellation } from "../cancellation.js";
import {
  cancelled,
  connectionLost,
  foreignAnswer,
  malformedAnswer,
  serverFailure,
} from "../failures.js";
import { FrameReader } from "../frames.js";
import {
  type ResponseHeaders,
  type StreamResponse,
  TransportError,
  type UnaryResponse,
} from "../transport.js";
import type { Connection } from "./connection.js";

export class GrpcCall implements ResponseHeaders {
  readonly #name: string;
  readonly #connection: Connection;
  readonly #stream: ClientHttp2Stream;
  readonly #frames = new FrameReader();
  #headers: IncomingHttpHeaders | undefined;
  #trailers: IncomingHttpHeaders | undefined;
  #streamError: Error | undefined;
  /** Set when it was this side that ended the call. */
  #ownFailure: TransportError | undefined;

  constructor(
    name: string,
    connection: Connection,
    stream: ClientHttp2Stream,
    cancellation: Cancellation,
  ) {
    this.#name = name;
    this.#connection = connection;
    this.#stream = stream;
    stream.on("response", (headers) => this.#onResponse(headers));
    stream.on("trailers", (trailers: IncomingHttpHeaders) => (this.#trailers = trailers));
    stream.on("error", (error: Error) => (this.#streamError = error));
    cancellation.onCancel = () => this.#stop(cancelled());
  }

  get(name: string): string | undefined {
    return this.#headers?.[name]?.toString();
  }

  unary(): Promise<UnaryResponse> {
    return new Promise((resolve, reject) => {
      let body: Uint8Array | undefined;
      this.#stream.on("data", (chunk: Buffer) => {
        this.#frames.push(chunk);
        for (let message = this.#next(); message !== undefined; message = this.#next()) {
          if (body !== undefined) this.#stop(malformedAnswer(this.#name, "it has two messages"));
          body = message;
        }
      });
      // A server may answer before it has read the whole request, and then never read the rest.
      this.#stream.on("end", () => this.#stream.writableFinished || this.#reset());
      this.#stream.on("close", () => {
        // Node 20 keeps a stream until the next full collection, and with it all that its listeners hold.
        this.#stream.removeAllListeners().on("error", ignore);
        const failure = this.#failure();
        if (failure === undefined && body !== undefined) resolve({ headers: this, body });
        else reject(failure ?? malformedAnswer(this.#name, "it has no message"));
      });
    });
  }

  serverStream(): Promise<StreamResponse> {
    return new Promise((resolve, reject) => {
      const answer = (): void => resolve({ headers: this, messages: this.#messages() });
      this.#stream.once("response", answer);
      this.#stream.once("close", () => reject(this.#failure() ?? cancelled()));
    });
  }

  async *#messages(): AsyncGenerator<Uint8Array> {
    try {
      for await (const chunk of this.#stream.iterator({ destroyOnReturn: false })) {
        this.#frames.push(chunk as Buffer);
        for (let message = this.#next(); message !== undefined; message = this.#next()) {
          yield message;
        }
      }
    } catch (error) {
      this.#streamError ??= error as Error;
    } finally {
      this.#reset();
    }
    const failure = this.#failure();
    if (failure !== undefined) throw failure;
  }

  #onResponse(headers: IncomingHttpHeaders): void {
    this.#headers = headers;
    const status = Number(headers[":status"]);
    // An answer with no message may put its status in the headers.
    if (headers["grpc-status"] !== undefined) this.#trailers = headers;
    else if (status !== 200 || !headers["content-type"]?.startsWith("application/grpc")) {
      this.#stop(foreignAnswer(this.#name, status));
    }
  }

  #next(): Uint8Array | undefined {
    if (this.#ownFailure !== undefined) return undefined;
    try {
      const frame = this.#frames.next();
      if (frame?.flags) throw new Error("it is compressed");
      return frame?.message;
    } catch (error) {
      this.#stop(malformedAnswer(this.#name, error));
      return undefined;
    }
  }

  #stop(failure: TransportError): void {
    this.#ownFailure ??= failure;
    this.#reset();
  }

  #reset(): void {
    this.#stream.close(constants.NGHTTP2_CANCEL);
    this.#stream.destroy();
  }

  /** Why the call failed, once the stream has ended; `undefined` if it did not. */
  #failure(): TransportError | undefined {
    if (this.#ownFailure !== undefined) return this.#ownFailure;
    const status = this.#trailers?.["grpc-status"];
    if (status === "0") {
      return this.#frames.isEmpty ? undefined : malformedAnswer(this.#name, "it is cut short");
    }
    if (status !== undefined) {
      const code = fromGrpcStatus(Number(status));
      return serverFailure(code, percentDecoded(this.#trailers?.["grpc-message"]) || code);
    }
    if (this.#headers === undefined && this.#connection.wasRefused(this.#stream)) {
      return new TransportError("UNAVAILABLE", `${this.#name} is not taking calls`, "unprocessed");
    }
    const cause = this.#connection.failure ?? this.#streamError ?? "it ended without an answer";
    return connectionLost(this.#name, cause);
  }
}

function ignore(): void {}

function percentDecoded(header: string | string[] = ""): string {
  try {
    return decodeURIComponent(String(header));
  } catch {
    return String(header);
  }
}
