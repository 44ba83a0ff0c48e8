// Decides whether this node is far enough along for a call, before the call runs.
import { LanternError, mustBe } from "@lantern/core/internal/api";
import type { IncomingHttpHeaders } from "node:http2";
import { notApplied } from "./outbox.js";
import type { Replica } from "./replica.js";

/** After this, the client does better to try another node. */
const CATCH_UP_MS = 1000;

interface Waiter {
  sequence: number;
  release(): void;
}

export interface GateParts {
  replica: Replica;
  /** Resolves once the replica has all that the log had when it was called. */
  barrier(): Promise<unknown>;
  /** Why this node must not serve what it has, if so. */
  whyStale(): string | undefined;
}

export class ReadGate {
  readonly #parts: GateParts;
  readonly #waiters = new Set<Waiter>();

  constructor(parts: GateParts) {
    this.#parts = parts;
  }

  admit(headers: IncomingHttpHeaders): void | Promise<void> {
    const consistency = headers["lantern-consistency"];
    if (consistency === "strong") return this.#passBarrier();
    if (consistency !== undefined && consistency !== "session") {
      throw mustBe("lantern-consistency", "session or strong", consistency);
    }
    const staleness = this.#parts.whyStale();
    if (staleness !== undefined) throw new LanternError("UNAVAILABLE", staleness);
    const wanted = headers["lantern-min-sequence"];
    if (wanted === undefined) return;
    const sequence = Number(wanted);
    if (!Number.isSafeInteger(sequence))
      throw mustBe("lantern-min-sequence", "a whole number", wanted);
    if (sequence > this.#parts.replica.sequence) return this.#reach(sequence);
  }

  onProgress(): void {
    for (const waiter of this.#waiters)
      if (waiter.sequence <= this.#parts.replica.sequence) waiter.release();
  }

  /** The call has not begun, so whatever became of the barrier, it has written nothing. */
  async #passBarrier(): Promise<void> {
    try {
      await this.#parts.barrier();
    } catch (error) {
      throw notApplied((error as Error).message.replace(/; [^;]*$/, ""));
    }
  }

  #reach(sequence: number): Promise<void> {
    return new Promise((resolve, reject) => {
      const release = (): void => {
        clearTimeout(timer);
        this.#waiters.delete(waiter);
        const reached = this.#parts.replica.sequence;
        if (reached >= sequence) return resolve();
        reject(
          new LanternError(
            "UNAVAILABLE",
            `this node is at sequence ${reached}, and the call needs ${sequence}`,
          ),
        );
      };
      const timer = setTimeout(release, CATCH_UP_MS);
      const waiter = { sequence, release };
      this.#waiters.add(waiter);
    });
  }
}
