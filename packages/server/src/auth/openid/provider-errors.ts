import { LanternError } from "@lantern/core/internal/api";

/** The token is at fault. No reason may quote it. */
export function badToken(reason: string): LanternError {
  return new LanternError("UNAUTHENTICATED", `the token is not valid: ${reason}`);
}

export function tokenExpired(): LanternError {
  return new LanternError("UNAUTHENTICATED", "the token has expired");
}

/** Nothing can be said of the token, so the caller should keep it and try again. */
export function outage(reason: string): LanternError {
  return new LanternError("UNAVAILABLE", `the identity provider cannot be consulted: ${reason}`);
}
