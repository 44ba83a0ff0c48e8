import { LanternError } from "@lantern/core/internal/api";
import type { Idempotency } from "@lantern/core/internal/engine";
import type { IncomingHttpHeaders } from "node:http2";
import { type Identity, NOBODY, type Peer } from "../auth/identity.js";
import type { Endpoint } from "./endpoint.js";

/** One for all calls, since every call ends with it and an error is dear to make. */
export const CALLER_LEFT: LanternError = new LanternError("CANCELLED", "the caller left");

/** What a handler knows of the call that it serves, whichever way it came. */
export class Call {
  readonly endpoint: Endpoint;
  readonly headers: IncomingHttpHeaders;
  readonly peer: Peer;
  /** This and the deadline are on the clock of `performance.now`, not the store's. */
  readonly startedAtMs: number = performance.now();
  deadlineMs: number = Infinity;
  identity: Identity = NOBODY;
  /** It has changed something, so its answer must not be withheld. */
  wrote: boolean = false;
  /** For the entry that it appends. */
  idempotency: Idempotency | undefined = undefined;
  /** Its request was understood, and a handler has taken it. */
  isHandled: boolean = false;
  /** Its outcome has been counted. */
  settled: boolean = false;
  #interruption: LanternError | undefined = undefined;
  #controller: AbortController | undefined = undefined;

  constructor(endpoint: Endpoint, headers: IncomingHttpHeaders, peer: Peer) {
    this.endpoint = endpoint;
    this.headers = headers;
    this.peer = peer;
  }

  /**
   * Aborts, with a LanternError, when the caller leaves, the deadline passes or the server stops.
   * It is made on first use, since making one costs more than most calls do.
   */
  get signal(): AbortSignal {
    if (this.#controller === undefined) {
      this.#controller = new AbortController();
      if (this.#interruption) this.#controller.abort(this.#interruption);
    }
    return this.#controller.signal;
  }

  get interruption(): LanternError | undefined {
    return this.#interruption;
  }

  interrupt(reason: LanternError): void {
    this.#interruption ??= reason;
    this.#controller?.abort(this.#interruption);
  }

  /** For long work to call between its steps. */
  throwIfInterrupted(): void {
    if (this.deadlineMs !== Infinity && performance.now() >= this.deadlineMs) {
      this.interrupt(deadlineExceeded());
    }
    if (this.#interruption) throw this.#interruption;
  }
}

export function deadlineExceeded(): LanternError {
  return new LanternError("DEADLINE_EXCEEDED", "the call's deadline passed");
}
