import type { LanternError } from "@lantern/core/internal/api";
import type { Endpoint } from "../pipeline/endpoint.js";
import type { Exchange } from "./exchange.js";

/**
 * How a request's body is taken in: not at all, whole, whole and in a gRPC frame, or piece by
 * piece by the route itself.
 */
export type BodyKind = "none" | "plain" | "framed" | "streamed";

/** One way to reach an endpoint over HTTP. Routes are made once, at the start. */
export interface Route {
  readonly endpoint: Endpoint;
  readonly body: BodyKind;
  /** `serve` is done with the body by the time it returns, so the body need not be copied. */
  readonly readsBodyAtOnce?: boolean;
  /** Answers a call that has been admitted. What it throws, or rejects with, goes to `refuse`. */
  serve(exchange: Exchange, body: Buffer): void | Promise<void>;
  /** Sends an error in the form that this route's clients expect. */
  refuse(exchange: Exchange, error: LanternError): void;
}
