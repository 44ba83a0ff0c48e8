import type { Command, Store } from "@lantern/core/internal/engine";
import type { ByteSource } from "../storage/chunks.js";
import { type LoadOptions, loadSnapshot } from "../storage/load-snapshot.js";
import { applyEntry } from "./apply-entry.js";
import type { AppendOptions, Journal, OnApplied } from "./journal.js";

/** Keeps nothing: an entry is applied at once. */
export class MemoryJournal implements Journal {
  readonly kind: string = "memory";
  readonly durable: boolean = false;
  readonly ready: boolean = true;
  readonly #store: Store;

  constructor(store: Store) {
    this.#store = store;
  }

  append(commands: Command[], { idempotency }: AppendOptions, onApplied?: OnApplied): void {
    applyEntry(this.#store, { timeMs: this.#store.now(), commands, idempotency }, onApplied);
  }

  async restore(backup: ByteSource, options: LoadOptions): Promise<void> {
    this.#store.adopt((await loadSnapshot(backup, options)).state);
  }

  close(): Promise<void> {
    return Promise.resolve();
  }
}
