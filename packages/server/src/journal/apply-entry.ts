import { invalid, LanternError, quote } from "@lantern/core/internal/api";
import type { Entry, OnApplied, Store } from "@lantern/core/internal/engine";

/** Applies an entry that a caller waits for. Throws if its idempotency key rules that out. */
export function applyEntry(store: Store, entry: Entry, onApplied?: OnApplied): void {
  const verdict = store.apply(entry, onApplied);
  if (verdict === "applied" || verdict === "replayed") return;
  const key = `the idempotency key ${quote(entry.idempotency!.key)}`;
  if (verdict === "mismatched") throw invalid(`${key} was already used for a different write`);
  throw new LanternError("ABORTED", `the server can no longer tell whether it has seen ${key}`);
}
