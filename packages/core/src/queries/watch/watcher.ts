// One reader of the feed. What it has yet to read is in `#backlog` and then in its subscription.
import type { ChangeBatch, ChangeSource } from "../../api/change-stream.js";
import type { Broadcast } from "../../collections/broadcast.js";
import { Queue } from "../../collections/queue.js";
import type { Subscription } from "../../collections/subscription.js";
import type { LanternError } from "../../lantern-error.js";
import type { ChangeFilter } from "./change-filter.js";
import type { Viewpoint } from "./change-history.js";
import { type KeptChange, sizeOfChange } from "./change-recorder.js";

/** Large enough to spread the cost of a message, and far below any client's limit on one. */
const BATCH_BYTES = 256 * 2 ** 10;

interface Parts {
  broadcast: Broadcast<KeptChange>;
  filter: ChangeFilter;
  viewpoint: Viewpoint;
  onClose: () => void;
}

export class Watcher implements ChangeSource {
  unreadCount = 0;
  unreadBytes = 0;
  /** While it has any unread, none of them is older than this. */
  oldestUnread: number;
  readonly #viewpoint: Omit<Viewpoint, "missed">;
  readonly #backlog: Queue<KeptChange>;
  readonly #subscription: Subscription<KeptChange>;
  readonly #onClose: () => void;
  #hasBegun = false;
  /** In a cluster, a place in the log with no matching change between it and the first unread. */
  #place: string | undefined;
  #failure: LanternError | undefined;

  constructor({ broadcast, filter, viewpoint: { missed, ...viewpoint }, onClose }: Parts) {
    this.#viewpoint = viewpoint;
    this.oldestUnread = viewpoint.start.sequence - viewpoint.shift + 1;
    this.#place = viewpoint.start.place;
    this.#onClose = onClose;
    this.#backlog = new Queue(missed.filter((change) => filter(change) && this.#hold(change)));
    this.#subscription = broadcast.subscribe({
      filter: (change) => filter(change) && this.#hold(change),
    });
  }

  async next(): Promise<ChangeBatch | undefined> {
    if (!this.#hasBegun) {
      this.#hasBegun = true;
      return { ...this.#viewpoint.start, changes: [] };
    }
    const first =
      this.#backlog.pop() ?? ((await this.#subscription.next()).value as KeptChange | undefined);
    if (this.#failure) throw this.#failure;
    if (first === undefined || this.#subscription.closed) return undefined;

    const changes = [first];
    let bytes = sizeOfChange(first);
    for (const waiting of [this.#backlog, this.#subscription]) {
      if (bytes >= BATCH_BYTES) break;
      for (const change of waiting.drain()) {
        changes.push(change);
        if ((bytes += sizeOfChange(change)) >= BATCH_BYTES) break;
      }
    }
    this.unreadCount -= changes.length;
    this.unreadBytes -= bytes;
    this.oldestUnread = changes[changes.length - 1].sequence + 1;
    const presented = changes.map(this.#viewpoint.present);
    this.#place = presented[presented.length - 1].place;
    return { ...this.progress(), changes: presented };
  }

  /** How far it has read, counting the changes that did not match. */
  progress(): ChangeBatch {
    const { start, shift, now } = this.#viewpoint;
    const isCurrent = this.unreadCount === 0 && !this.#subscription.closed;
    const position = isCurrent
      ? now()
      : { feed: start.feed, sequence: this.oldestUnread - 1 + shift, place: this.#place };
    this.#place = position.place;
    return { ...position, changes: [] };
  }

  /** Lets go of what is unread. With a failure, the next read throws it. */
  close(failure?: LanternError): void {
    if (this.#subscription.closed) return;
    this.#failure = failure;
    this.#backlog.clear();
    this.#subscription.close();
    this.#onClose();
  }

  #hold(change: KeptChange): true {
    if (this.unreadCount++ === 0) this.oldestUnread = change.sequence;
    this.unreadBytes += sizeOfChange(change);
    return true;
  }
}
