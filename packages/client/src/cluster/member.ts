// One node of a cluster, as a client knows it: whether to use it, and whether it is still there.
//
// A slow call is no sign of a fault, so silence only leads to a probe. Calls are taken from a node
// when it ignores the probe too and another node answers one. That second condition keeps them where
// they are when it was this process, or its network, that stalled.
import { backgroundTimeout, type Timer } from "../timers.js";
import { Cancellation } from "../transport/cancellation.js";
import { connectionLost, unreachable } from "../transport/failures.js";
import { type Transport, TransportError, type TransportRequest } from "../transport/transport.js";
import { type Health, probe } from "./probe.js";

const PROBE_INTERVAL_MS = 1000;
/** A node that passes its probes and fails its calls is left for twice as long each time. */
const MAX_ABSENCE_MS = 16_000;
const FORGIVEN_AFTER_MS = 60_000;

export type Exchange<Answer> = (transport: Transport, request: TransportRequest) => Promise<Answer>;

export class Member {
  /** Whether calls avoid it. */
  isLeft: boolean = false;
  /** When it last failed, on the clock of `performance.now()`. */
  failedAtMs: number = -Infinity;
  readonly #transport: Transport;
  readonly #failoverMs: number;
  readonly #isAnotherServing: () => Promise<boolean>;
  readonly #attempts = new Set<Cancellation>();
  #absenceMs = 0;
  #probeDueMs = 0;
  #probing: Promise<Health> | undefined;
  /** Since when it has owed an answer. It outlasts calls whose timeouts are shorter than ours. */
  #quietSinceMs: number | undefined;
  #watchdog: Timer | undefined;

  constructor(transport: Transport, failoverMs: number, isAnotherServing: () => Promise<boolean>) {
    this.#transport = transport;
    this.#failoverMs = failoverMs;
    this.#isAnotherServing = isAnotherServing;
  }

  get openCalls(): number {
    return this.#attempts.size;
  }

  async attempt<Answer>(request: TransportRequest, exchange: Exchange<Answer>): Promise<Answer> {
    request.cancellation.throwIfCancelled();
    const cancellation = new Cancellation();
    request.cancellation.onCancel = () => cancellation.cancel();
    let wasSent = false;
    const body = (): Uint8Array<ArrayBuffer> => {
      wasSent = true;
      return request.body();
    };
    this.#attempts.add(cancellation);
    this.#quietSinceMs ??= performance.now();
    this.#watch();
    try {
      const answer = await exchange(this.#transport, { ...request, body, cancellation });
      this.#attempts.delete(cancellation);
      this.#heard();
      return answer;
    } catch (error) {
      this.#attempts.delete(cancellation);
      if (request.cancellation.cancelled) throw error;
      if (cancellation.cancelled) {
        const describe = wasSent ? connectionLost : unreachable;
        throw describe(this.#transport.name, `it was silent for ${this.#failoverMs} ms`);
      }
      this.#heard();
      if (error instanceof TransportError && error.code === "UNAVAILABLE") this.#leave();
      throw error;
    }
  }

  /** Probes it in the background, if it has been left for long enough. */
  reconsider(): void {
    if (this.isLeft && performance.now() >= this.#probeDueMs) void this.check();
  }

  /** Probes it now, and leaves it or takes it back. */
  check(): Promise<Health> {
    return (this.#probing ??= probe(this.#transport, this.#failoverMs / 2).then((health) => {
      this.#probing = undefined;
      if (health !== "silent") this.#heard();
      if (health !== "serving") this.#leave();
      else if (performance.now() >= this.#probeDueMs) this.isLeft = false;
      return health;
    }));
  }

  #leave(): void {
    const nowMs = performance.now();
    if (!this.isLeft) {
      const isRelapse = nowMs - this.failedAtMs < FORGIVEN_AFTER_MS;
      this.#absenceMs = isRelapse
        ? Math.min(2 * this.#absenceMs, MAX_ABSENCE_MS)
        : PROBE_INTERVAL_MS;
      this.#probeDueMs = nowMs + this.#absenceMs;
    }
    this.#probeDueMs = Math.max(this.#probeDueMs, nowMs + PROBE_INTERVAL_MS);
    this.failedAtMs = nowMs;
    this.isLeft = true;
  }

  #heard(): void {
    this.#quietSinceMs = this.#attempts.size > 0 ? performance.now() : undefined;
  }

  /** One timer serves all calls, and is set again only when it fires. */
  #watch(): void {
    if (this.#watchdog !== undefined || this.#quietSinceMs === undefined) return;
    const sinceMs = this.#quietSinceMs;
    const dueInMs = Math.max(0, sinceMs + this.#failoverMs / 2 - performance.now());
    this.#watchdog = backgroundTimeout(() => void this.#inspect(sinceMs), dueInMs);
  }

  async #inspect(sinceMs: number): Promise<void> {
    const isQuiet = (): boolean => this.#quietSinceMs === sinceMs;
    if (isQuiet() && (await this.check()) === "silent") {
      const canMove = this.#attempts.size > 0 && (await this.#isAnotherServing());
      if (canMove && isQuiet()) for (const attempt of this.#attempts) attempt.cancel();
      this.#quietSinceMs = this.#attempts.size > 0 ? performance.now() : undefined;
    }
    this.#watchdog = undefined;
    this.#watch();
  }
}
