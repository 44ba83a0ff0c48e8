// The Connect protocol over fetch: https://connectrpc.com/docs/protocol
import { fromGrpcStatus, toGrpcStatus } from "@lantern/core/internal/wire";
import type { ErrorCode } from "@lantern/core/internal/api";
import type { Address } from "../address.js";
import {
  cancelled,
  connectionLost,
  foreignAnswer,
  malformedAnswer,
  unreachable,
  serverFailure,
} from "./failures.js";
import { framedBody, FrameReader } from "./frames.js";
import { onlyAnswer } from "./only-answer.js";
import { OpenCalls } from "./open-calls.js";
import {
  type StreamResponse,
  type Transport,
  TransportError,
  type TransportRequest,
  type UnaryResponse,
} from "./transport.js";

const UNARY_TYPE = "application/proto";
const STREAM_TYPE = "application/connect+proto";
const END_OF_STREAM = 2;
/** Node's fetch says why it failed. A browser's does not, so there every request may have left. */
const NEVER_CONNECTED = ["ECONNREFUSED", "ENOTFOUND", "EAI_AGAIN", "UND_ERR_CONNECT_TIMEOUT"];

interface ErrorJson {
  code?: unknown;
  message?: unknown;
}

export class FetchTransport implements Transport {
  readonly name: string;
  readonly #baseUrl: string;
  readonly #calls = new OpenCalls();

  constructor(address: Address) {
    this.name = address.name;
    this.#baseUrl = address.origin + address.pathPrefix;
  }

  async unary(request: TransportRequest): Promise<UnaryResponse> {
    if (request.method.kind === "client_streaming") return onlyAnswer(this, request);
    const signal = this.#calls.open(request.cancellation);
    try {
      const response = await this.#post(request, UNARY_TYPE, request.body(), signal);
      return { headers: response.headers, body: new Uint8Array(await response.arrayBuffer()) };
    } catch (error) {
      throw this.#failure(error, signal);
    } finally {
      this.#calls.finish(signal);
    }
  }

  async stream(request: TransportRequest): Promise<StreamResponse> {
    const signal = this.#calls.open(request.cancellation);
    try {
      const body = framedBody(request, (byteCount) => new Uint8Array(byteCount));
      const response = await this.#post(request, STREAM_TYPE, body, signal);
      return { headers: response.headers, messages: this.#messages(response, signal) };
    } catch (error) {
      this.#calls.finish(signal);
      throw this.#failure(error, signal);
    }
  }

  close(): void {
    this.#calls.close();
  }

  async #post(
    request: TransportRequest,
    type: string,
    body: BodyInit,
    signal: AbortSignal,
  ): Promise<Response> {
    const response = await fetch(this.#baseUrl + request.method.path, {
      method: "POST",
      headers: { ...request.headers, "content-type": type, "connect-protocol-version": "1" },
      body,
      signal,
      // Following a redirect would send the writes, and the headers, a second time.
      redirect: "manual",
    });
    if (response.ok && response.headers.get("content-type")?.startsWith(type)) return response;
    const json = (await response.json().catch(() => undefined)) as ErrorJson | undefined;
    throw statusError(json) ?? foreignAnswer(this.name, response.status);
  }

  async *#messages(response: Response, signal: AbortSignal): AsyncGenerator<Uint8Array> {
    const frames = new FrameReader();
    try {
      // Safari cannot iterate over a ReadableStream.
      const reader = response.body!.getReader();
      for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
        frames.push(chunk.value);
        for (let frame = frames.next(); frame !== undefined; frame = frames.next()) {
          if (frame.flags === END_OF_STREAM) return this.#checkEnd(frame.message);
          if (frame.flags !== 0) throw malformedAnswer(this.name, "it is compressed");
          yield frame.message;
        }
      }
      throw connectionLost(this.name, "the stream ended early");
    } catch (error) {
      throw this.#failure(error, signal);
    } finally {
      this.#calls.abort(signal);
    }
  }

  #checkEnd(message: Uint8Array): void {
    const { error } = JSON.parse(new TextDecoder().decode(message)) as { error?: ErrorJson };
    if (error) throw statusError(error) ?? malformedAnswer(this.name, "its error has no code");
  }

  #failure(error: unknown, signal: AbortSignal): TransportError {
    if (error instanceof TransportError) return error;
    if (signal.aborted) return cancelled();
    const cause = ((error as Error).cause ?? error) as { code?: string };
    const describe = NEVER_CONNECTED.includes(cause.code ?? "") ? unreachable : connectionLost;
    return describe(this.name, cause);
  }
}

function statusError(json: ErrorJson | undefined): TransportError | undefined {
  if (typeof json?.code !== "string") return undefined;
  const name = json.code === "canceled" ? "CANCELLED" : json.code.toUpperCase();
  const code = fromGrpcStatus(toGrpcStatus(name as ErrorCode));
  return serverFailure(code, typeof json.message === "string" ? json.message : code);
}
