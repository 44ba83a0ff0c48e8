import { startTimer } from "@lantern/core/internal/engine";
import { tokenExpired } from "../auth/openid/provider-errors.js";
import type { Call } from "./call.js";

/**
 * The admitted calls that may never end by themselves. None outlives its credential: the provider's
 * tokens are checked again each time their verdict runs out, and the server's own at each reload.
 */
export class LongCalls {
  /** With the way to stop each one's timer. */
  readonly #calls = new Map<Call, (() => void) | undefined>();
  readonly #readmit: (call: Call) => Promise<void>;

  /** `readmit` interrupts a call whose caller is no longer welcome. It does not reject. */
  constructor(readmit: (call: Call) => Promise<void>) {
    this.#readmit = readmit;
  }

  /** Every call is interrupted in the end, if only by its caller's leaving, and is forgotten then. */
  add(call: Call): void {
    if (call.interruption) return;
    call.signal.addEventListener("abort", () => {
      this.#calls.get(call)?.();
      this.#calls.delete(call);
    });
    this.#schedule(call);
  }

  recheckOwnTokens(): void {
    for (const call of this.#calls.keys()) {
      if (call.identity.validUntilMs === undefined) void this.#recheck(call);
    }
  }

  #schedule(call: Call): void {
    const { validUntilMs = Infinity } = call.identity;
    const recheck = (): void => void this.#recheck(call);
    const waitMs = Math.max(validUntilMs - Date.now(), 1);
    this.#calls.get(call)?.();
    this.#calls.set(call, waitMs === Infinity ? undefined : startTimer(waitMs, recheck, false));
  }

  async #recheck(call: Call): Promise<void> {
    if (call.settled) return;
    await this.#readmit(call);
    if (!call.interruption) this.#schedule(call);
  }
}

/** A timer can be late, so each message of a stream asks as well. */
export function throwIfExpired({ identity: { expiresAtMs } }: Call): void {
  if (expiresAtMs !== undefined && Date.now() >= expiresAtMs) throw tokenExpired();
}
