// Decides whether this node is far enough along for a call: before it runs, and while a stream lasts.
import { LanternError, mustBe } from "@lantern/core/internal/api";
import { sleep } from "@lantern/core/tasks";
import type { Call } from "../../pipeline/call.js";
import { notApplied } from "./parcel.js";
import type { Replica } from "./replica.js";

/** After this, the client does better to try another node. */
const CATCH_UP_MS = 1000;
const STREAM_CHECK_MS = 500;

interface Waiter {
  sequence: number;
  release(): void;
}

export interface GateParts {
  replica: Replica;
  streamId: string;
  /** Resolves once the replica has all that the log had when it was called. */
  barrier(): Promise<unknown>;
  /** Whether the replica is behind, and the last try at catching up failed. */
  isStuck(): boolean;
  /** Why this node must not serve what it has, if so. */
  whyStale(): string | undefined;
}

export class ReadGate {
  readonly #parts: GateParts;
  readonly #waiters = new Set<Waiter>();
  readonly #streams = new Set<Call>();

  constructor(parts: GateParts) {
    this.#parts = parts;
  }

  admit(call: Call): void | Promise<void> {
    const { headers } = call;
    if (call.endpoint.isLongLived) this.#streams.add(call);
    const consistency = headers["lantern-consistency"];
    if (consistency === "strong") return this.#parts.barrier().then(() => {});
    if (consistency !== undefined && consistency !== "session") {
      throw mustBe("lantern-consistency", "session or strong", consistency);
    }
    const staleness = this.#parts.whyStale();
    if (staleness !== undefined) throw notApplied(staleness);
    const wanted = headers["lantern-min-sequence"];
    if (wanted === undefined) return;
    const sequence = Number(wanted);
    if (!Number.isSafeInteger(sequence))
      throw mustBe("lantern-min-sequence", "a whole number", wanted);
    // A number from another log means nothing in this one.
    const { streamId } = this.#parts;
    if ((headers["lantern-log"] ?? streamId) === streamId) return this.reach(sequence);
  }

  reach(sequence: number): void | Promise<void> {
    if (sequence <= this.#parts.replica.sequence) return;
    // A wait would only keep the client from a node that has it.
    if (this.#parts.isStuck()) throw this.#behind(sequence);
    return new Promise((resolve, reject) => {
      const release = (): void => {
        clearTimeout(timer);
        this.#waiters.delete(waiter);
        if (this.#parts.replica.sequence >= sequence) resolve();
        else reject(this.#behind(sequence));
      };
      const timer = setTimeout(release, CATCH_UP_MS);
      const waiter = { sequence, release };
      this.#waiters.add(waiter);
    });
  }

  onProgress(): void {
    for (const waiter of this.#waiters)
      if (waiter.sequence <= this.#parts.replica.sequence) waiter.release();
  }

  /** On a node that hears nothing, a watch or a subscription would look like one of a quiet graph. */
  async endStaleStreamsUntilStopped(signal: AbortSignal): Promise<void> {
    for (;;) {
      await sleep(STREAM_CHECK_MS, { signal });
      const staleness = this.#parts.whyStale();
      for (const call of this.#streams) {
        if (call.settled || call.interruption) this.#streams.delete(call);
        else if (staleness) call.interrupt(new LanternError("UNAVAILABLE", staleness));
      }
    }
  }

  #behind(sequence: number): LanternError {
    const reached = this.#parts.replica.sequence;
    return notApplied(`this node is at sequence ${reached}, and the call needs ${sequence}`);
  }
}
