import { decodeMessage, encodeMessage, fromGrpcStatus } from "@lantern/core/internal/wire";
import { messageOf } from "../errors.js";
import { connectionLost, serverFailure, unreachable } from "./failures.js";
import { FrameReader } from "./frames.js";
import { onlyAnswer } from "./only-answer.js";
import { OpenCalls } from "./open-calls.js";
import {
  type StreamResponse,
  type Transport,
  TransportError,
  type TransportRequest,
  type UnaryResponse,
} from "./transport.js";

type ConnectCall<Message> = (
  method: never,
  signal: AbortSignal | undefined,
  timeoutMs: number | undefined,
  header: Record<string, string> | undefined,
  input: never,
) => Promise<{ header: Headers; message: Message }>;

/** A `Transport` from `@connectrpc/connect`, described here so that nobody else must install it. */
export interface ConnectTransport {
  unary: ConnectCall<unknown>;
  stream: ConnectCall<AsyncIterable<unknown>>;
}

/** What a `ConnectError` has. */
interface ConnectFailure {
  code?: unknown;
  rawMessage?: string;
  cause?: { code?: unknown };
}

let stubs: Promise<typeof import("@lantern/core/proto")> | undefined;

/** Our decoded messages are protobuf-es messages, so only the descriptors have to be loaded. */
export class ConnectAdapter implements Transport {
  readonly name: string = "the server";
  readonly #transport: ConnectTransport;
  readonly #calls = new OpenCalls();

  constructor(transport: ConnectTransport) {
    this.#transport = transport;
  }

  async unary(request: TransportRequest): Promise<UnaryResponse> {
    if (request.method.kind === "client_streaming") return onlyAnswer(this, request);
    const method = (await descriptorOf(request)) as never;
    const signal = this.#calls.open(request.cancellation);
    try {
      const input = inputsOf(request)[0] as never;
      const answer = await this.#transport.unary(method, signal, undefined, request.headers, input);
      return {
        headers: answer.header,
        body: encodeMessage(request.method.response, answer.message),
      };
    } catch (error) {
      throw this.#failure(error);
    } finally {
      this.#calls.finish(signal);
    }
  }

  async stream(request: TransportRequest): Promise<StreamResponse> {
    const method = (await descriptorOf(request)) as never;
    const signal = this.#calls.open(request.cancellation);
    try {
      const input = streamOf(inputsOf(request)) as never;
      const answer = await this.#transport.stream(
        method,
        signal,
        undefined,
        request.headers,
        input,
      );
      const messages = this.#encoded(begun(answer.message), request, signal);
      return { headers: answer.header, messages };
    } catch (error) {
      this.#calls.finish(signal);
      throw this.#failure(error);
    }
  }

  /** The Connect transport's connections belong to whoever made it. */
  close(): void {
    this.#calls.close();
  }

  async *#encoded(
    messages: AsyncIterable<unknown>,
    { method }: TransportRequest,
    signal: AbortSignal,
  ): AsyncGenerator<Uint8Array> {
    try {
      for await (const message of messages) yield encodeMessage(method.response, message);
    } catch (error) {
      throw this.#failure(error);
    } finally {
      this.#calls.abort(signal);
    }
  }

  #failure(error: unknown): TransportError {
    const { code, rawMessage, cause } = (error ?? {}) as ConnectFailure;
    if (cause?.code === "ECONNREFUSED") return unreachable(this.name, cause);
    // Connect reports an answer that was cut short with codes that otherwise mean a refusal.
    if (cause?.code === "ECONNRESET" || rawMessage?.startsWith("protocol error")) {
      return connectionLost(this.name, error);
    }
    if (rawMessage?.includes("does not support streaming request")) {
      const problem = "this Connect transport cannot send a stream: connect by address";
      return new TransportError("UNIMPLEMENTED", problem, "unprocessed", { cause: error });
    }
    const errorCode = typeof code === "number" ? fromGrpcStatus(code) : "UNKNOWN";
    return serverFailure(errorCode, rawMessage ?? messageOf(error), { cause: error });
  }
}

async function descriptorOf({ method }: TransportRequest): Promise<unknown> {
  const proto = await (stubs ??= import("@lantern/core/proto"));
  for (const stub of [...Object.values(proto), ...Object.values(proto.api)]) {
    if (!("kind" in stub) || stub.kind !== "service") continue;
    const found = stub.methods.find(({ name }) => `/${stub.typeName}/${name}` === method.path);
    if (found !== undefined) return found;
  }
  throw new TransportError("INTERNAL", `${method.path} has no generated stub`, "unprocessed");
}

function inputsOf(request: TransportRequest): unknown[] {
  const decode = (bytes: Uint8Array): unknown =>
    decodeMessage(request.method.request, bytes, Infinity);
  if (request.method.kind !== "client_streaming") return [decode(request.body())];
  const frames = new FrameReader();
  const inputs: unknown[] = [];
  frames.push(request.body());
  for (let frame; (frame = frames.next());) inputs.push(decode(frame.message));
  return inputs;
}

/**
 * Asks for the first message at once. Connect begins to read its HTTP/2 stream only when asked, and
 * Node 24 takes one that has closed by then for cut short, although all of it has arrived.
 */
function begun(messages: AsyncIterable<unknown>): AsyncIterable<unknown> {
  const iterator = messages[Symbol.asyncIterator]();
  const first = iterator.next();
  // The reader meets this failure, if there ever is a reader.
  first.catch(() => {});
  return (async function* () {
    const result = await first;
    if (result.done) return;
    yield result.value;
    yield* { [Symbol.asyncIterator]: () => iterator };
  })();
}

// eslint-disable-next-line @typescript-eslint/require-await -- Connect takes only an async iterable
async function* streamOf(messages: unknown[]): AsyncGenerator<unknown> {
  yield* messages;
}
