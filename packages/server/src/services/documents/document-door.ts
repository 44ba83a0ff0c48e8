import type { Append, Documents } from "@lantern/core/internal/documents";
import type { Journal } from "../../journal/journal.js";
import type { Settings } from "../../settings/table.js";
import type { Store } from "@lantern/core/internal/engine";

/** Opens the document layer on first use, since loading CEL takes as long as the rest of a start. */
export class DocumentDoor {
  /** For code that cannot wait, once something has awaited `open`. */
  opened: Documents | undefined = undefined;
  readonly #store: Store;
  readonly #journal: Journal;
  readonly #settings: Settings;
  #opening: Promise<Documents> | undefined;

  constructor(store: Store, journal: Journal, settings: Settings) {
    this.#store = store;
    this.#journal = journal;
    this.#settings = settings;
  }

  open(): Promise<Documents> {
    return (this.#opening ??= import("@lantern/core/internal/documents").then(({ Documents }) => {
      const { messageRetentionSeconds, maxStoredMessageBytes } = this.#settings;
      const options = { messageRetentionMs: 1000 * messageRetentionSeconds, maxStoredMessageBytes };
      return (this.opened = new Documents(this.#store, this.#append, options));
    }));
  }

  close(): void {
    this.opened?.close();
  }

  /** No idempotency key goes with it: a stale attempt would use the key up. */
  readonly #append: Append = (command, options) => {
    let outcome = 0;
    const appendOptions = {
      get signal() {
        return options.signal;
      },
    };
    const appended = this.#journal.append(
      [command],
      appendOptions,
      (_, applied) => (outcome = applied),
    );
    return appended === undefined ? outcome : appended.then(() => outcome);
  };
}
