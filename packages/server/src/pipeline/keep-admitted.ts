import type { Identity } from "../auth/identity.js";
import { tokenExpired } from "../auth/openid/provider-errors.js";
import type { Call } from "./call.js";

const MAX_TIMER_MS = 2 ** 31 - 1;

/**
 * Identifies a long call's caller again each time their verdict runs out, and hands `onRefused`
 * the reason once that fails: the token has expired or been revoked, or nobody can tell.
 */
export function keepAdmitted(
  call: Call,
  identify: () => Identity | Promise<Identity>,
  onRefused: (error: unknown) => void,
): void {
  let timer: NodeJS.Timeout | undefined;
  const schedule = (): void => {
    if (call.settled || call.interruption) return;
    const waitMs = (call.identity.validUntilMs ?? Infinity) - Date.now();
    timer = setTimeout(() => void recheck(), Math.min(Math.max(waitMs, 1), MAX_TIMER_MS)).unref();
  };
  const recheck = async (): Promise<void> => {
    if (call.settled) return;
    try {
      throwIfExpired(call);
      call.identity = await identify();
      schedule();
    } catch (error) {
      onRefused(error);
    }
  };
  call.signal.addEventListener("abort", () => clearTimeout(timer), { once: true });
  schedule();
}

/** A timer can be late, so each message of a stream asks as well. */
export function throwIfExpired({ identity: { expiresAtMs } }: Call): void {
  if (expiresAtMs !== undefined && Date.now() >= expiresAtMs) throw tokenExpired();
}
