import type { Command, Store } from "@lantern/core/internal/engine";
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

  append(commands: Command[], _options: AppendOptions, onApplied?: OnApplied): void {
    this.#store.apply({ timeMs: this.#store.now(), commands }, onApplied);
  }

  close(): Promise<void> {
    return Promise.resolve();
  }
}
