import { LanternError } from "@lantern/core/internal/api";
import type { Change, Connection } from "@lantern/core/internal/documents";
import { USER_TYPE } from "@lantern/core/internal/engine";

const IDENTITY_TYPES = ["created", "created_by", "edited", "edited_by"];

/**
 * Refuses a user's change to what says who users are and what they did. A whole user document is
 * protected, and not only its claims, since an authorizer may trust any attribute of it.
 */
export function protectIdentity({ kind, before, after }: Change): void {
  for (const record of [before, after]) {
    if (record === undefined) continue;
    if (kind === "document" && record.ref.gtype === USER_TYPE) throw denied("a user's document");
    if (kind === "connection" && isIdentityConnection(record as Connection)) {
      throw denied(`a user's "${record.ref.gtype}" connection`);
    }
  }
}

function isIdentityConnection({ ref, from, to }: Connection): boolean {
  return IDENTITY_TYPES.includes(ref.gtype) && [from.gtype, to.gtype].includes(USER_TYPE);
}

function denied(what: string): LanternError {
  return new LanternError("PERMISSION_DENIED", `only a root user may write or delete ${what}`);
}
