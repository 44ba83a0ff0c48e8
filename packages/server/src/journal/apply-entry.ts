import { invalid, LanternError, quote } from "@lantern/core/internal/api";
import type { Entry, OnApplied, Store } from "@lantern/core/internal/engine";

/** Applies an entry that a caller waits for. Throws if its idempotency key rules that out. */
export function applyEntry(store: Store, entry: Entry, onApplied?: OnApplied): void {
  const refusal = applyOrRefuse(store, entry, onApplied);
  if (refusal !== undefined) throw refusal;
}

/** The same, but it returns the refusal, so that what it throws is a failure of the store. */
export function applyOrRefuse(
  store: Store,
  entry: Entry,
  onApplied?: OnApplied,
): LanternError | undefined {
  const verdict = store.apply(entry, onApplied);
  if (verdict === "applied" || verdict === "replayed") return undefined;
  const key = `the idempotency key ${quote(entry.idempotency!.key)}`;
  if (verdict === "mismatched") return invalid(`${key} was already used for a different write`);
  return new LanternError("ABORTED", `the server can no longer tell whether it has seen ${key}`);
}
