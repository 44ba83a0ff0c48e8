import { type ErrorCode, LanternError } from "@lantern/core/internal/api";
import type { MethodCodecs } from "@lantern/core/internal/wire";
import type { Consistency } from "../options.js";
import type { Cancellation } from "./cancellation.js";

export interface TransportRequest {
  method: MethodCodecs<unknown, unknown>;
  /**
   * Gives the encoded request. A transport asks at the last moment, once nothing is left to wait
   * for and never after a cancellation, and is done with the bytes before it yields. For a method
   * that takes a stream, it gives all the messages in their frames, and they do not change.
   */
  body(): Uint8Array<ArrayBuffer>;
  /** Names are in lower case. */
  headers?: Readonly<Record<string, string>>;
  cancellation: Cancellation;
  /** Default: the client's. */
  consistency?: Consistency;
  /** It changes nothing, so it may go to another node even after one has seen it. */
  isRepeatable?: boolean;
  /** Requests that share this object go to the node that answered the first of them. */
  series?: object;
}

export interface ResponseHeaders {
  /** The name is in lower case. */
  get(name: string): string | null | undefined;
}

export interface UnaryResponse {
  headers: ResponseHeaders;
  body: Uint8Array;
}

export interface StreamResponse {
  headers: ResponseHeaders;
  /** Read no faster than the caller takes them. Leaving the loop ends the call. */
  messages: AsyncIterable<Uint8Array>;
}

/** Carries encoded messages, once each. It fails only with a `TransportError`. */
export interface Transport {
  /** What messages call the other end. */
  readonly name: string;
  /** Calls a method that answers with one message. */
  unary(request: TransportRequest): Promise<UnaryResponse>;
  /** Calls a method that answers with a stream. */
  stream(request: TransportRequest): Promise<StreamResponse>;
  /** Ends what is under way, and lets go of the connections. */
  close(): void;
}

/**
 * How far a failed request got.
 * - `unreachable`: there was no connection to send it on.
 * - `unprocessed`: it was not sent, or the server has said that it did not look at it.
 * - `declined`: a node looked at it, perhaps held it for a while, and has said that it wrote nothing.
 * - `sent`: the server may have acted on it.
 */
export type Progress = "unreachable" | "unprocessed" | "declined" | "sent";

export class TransportError extends LanternError {
  readonly progress: Progress;

  constructor(code: ErrorCode, message: string, progress: Progress, options?: ErrorOptions) {
    super(code, message, options);
    this.progress = progress;
  }
}
