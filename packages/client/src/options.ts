import type { Duration } from "@lantern/core";
import { invalid, mustBe, optionalChoice, parseDuration } from "@lantern/core/internal/api";

export interface TimeoutOptions {
  /** How long to wait for the answer: a duration such as `"2s"`, `"never"`, or milliseconds. */
  timeout?: Duration | number;
  /** The same, in milliseconds. `Infinity` means never. */
  timeoutMs?: number;
}

/**
 * What a read in a cluster sees. `"session"`: all that this client has written or read before.
 * `"strong"`: also every write that anyone had been answered for, at the price of a trip through
 * the journal. A single server is always strong.
 */
export type Consistency = "session" | "strong";
const CONSISTENCIES: readonly Consistency[] = ["session", "strong"];

/** What every verb accepts beside its own options. */
export interface CallOptions extends TimeoutOptions {
  /** Rejects the call with CANCELLED. A call that has not been sent yet never will be. */
  signal?: AbortSignal;
  /** Default: the client's. */
  consistency?: Consistency;
}

/** Certificates and keys, as PEM. */
export interface TlsOptions {
  /** The authorities to trust, in place of the system's. */
  ca?: string | Uint8Array | (string | Uint8Array)[];
  /** The client's own certificate, for a server that asks for one. */
  cert?: string | Uint8Array;
  key?: string | Uint8Array;
  /** The name to check the server's certificate against. Default: the address's host. */
  servername?: string;
}

/** `timeout` and `timeoutMs` are for calls that give none. Default: 30 seconds. */
export interface ClientOptions extends TimeoutOptions {
  /** A bearer token, or a function that is asked for one before each request. */
  token?: string | (() => string | Promise<string>);
  /** Sent with every request. */
  headers?: Readonly<Record<string, string>>;
  /** For gRPC to an `https://` address. With this, an address without a scheme is one. */
  tls?: TlsOptions;
  /** Default: `"grpc"` in Node. `"connect"` uses `fetch`, and is all that browsers have. */
  protocol?: "grpc" | "connect";
  /**
   * How many times to try again what is safe to repeat. Default: 4, over about a second. With
   * several addresses it is 8, over nine seconds or more, to outlast the election of a leader.
   */
  retries?: number;
  /** For calls that give none. Default: `"session"`. */
  consistency?: Consistency;
  /** How long one of several nodes may be silent before its calls go to another. Default: 3,000. */
  failoverMs?: number;
  /** How often to check that a gRPC connection is alive. Default: 30,000. `Infinity` is never. */
  keepAliveMs?: number;
  /** Calls that may be unanswered at once; more are RESOURCE_EXHAUSTED. Default: 1,000,000. */
  maxPendingCalls?: number;
  /** The same, for the size of their requests. Default: 256 MiB. */
  maxPendingBytes?: number;
}

/** `undefined` if the options give none. */
export function timeoutMsOf({ timeout, timeoutMs }: TimeoutOptions): number | undefined {
  if (timeout === undefined) return atLeast(0, "timeoutMs", timeoutMs);
  if (timeoutMs !== undefined) throw invalid("give timeout or timeoutMs, not both");
  if (typeof timeout === "number") return atLeast(0, "timeout", timeout);
  return parseDuration(timeout, "timeout");
}

export function consistencyOf({ consistency }: CallOptions): Consistency | undefined {
  return optionalChoice("consistency", consistency, CONSISTENCIES);
}

export function atLeast(least: number, name: string, value: unknown): number | undefined {
  if (value === undefined || (typeof value === "number" && value >= least)) return value;
  throw mustBe(name, `a number, ${least} or more`, value);
}

/** Not `instanceof`, which would refuse the signal of another frame or of a polyfill. */
export function signalOf({ signal }: CallOptions): AbortSignal | undefined {
  if (signal === undefined || typeof signal?.addEventListener === "function") return signal;
  throw mustBe("signal", "an AbortSignal", signal);
}
