// Has every node keep a history of changes while any is watched, so that a watch can move to it.
// A notice that is lost only shortens a history, so notices travel outside the log.
import type { Store } from "@lantern/core/internal/engine";
import { sleep } from "@lantern/core/tasks";
import type { NatsConnection } from "@nats-io/transport-node";

/** For a node that has just started, or loaded a snapshot. */
const REPEAT_MS = 500;
const LEAST_INTERVAL_MS = 100;

export class WatchNotices {
  readonly #nats: NatsConnection;
  readonly #store: Store;
  readonly #subject: string;
  #sentAtMs = -Infinity;

  constructor(nats: NatsConnection, cluster: string, store: Store) {
    this.#nats = nats;
    this.#store = store;
    this.#subject = `lantern.${cluster}.watch`;
    nats.subscribe(this.#subject, { callback: () => store.changes.keepHistory() });
  }

  send(): void {
    if (performance.now() - this.#sentAtMs < LEAST_INTERVAL_MS || this.#nats.isClosed()) return;
    this.#sentAtMs = performance.now();
    this.#nats.publish(this.#subject);
  }

  async repeatUntilStopped(signal: AbortSignal): Promise<void> {
    for (;;) {
      await sleep(REPEAT_MS, { signal });
      if (this.#store.changes.watcherCount > 0) this.send();
    }
  }
}
