// One reader of the feed. What it has yet to read is in `#backlog` and then in its subscription.
import type { ChangeBatch, ChangeRecord, ChangeSource } from "../../api/change-stream.js";
import type { FeedPosition } from "../../api/watch-request.js";
import type { Broadcast } from "../../collections/broadcast.js";
import { Queue } from "../../collections/queue.js";
import type { Subscription } from "../../collections/subscription.js";
import type { LanternError } from "../../lantern-error.js";
import type { ChangeFilter } from "./change-filter.js";
import { sizeOfChange } from "./change-recorder.js";

/** Large enough to spread the cost of a message, and far below any client's limit on one. */
const BATCH_BYTES = 256 * 2 ** 10;

interface Parts {
  broadcast: Broadcast<ChangeRecord>;
  filter: ChangeFilter;
  start: FeedPosition;
  /** The matching changes between the start and now. */
  missed: ChangeRecord[];
  latestSequence: () => number;
  onClose: () => void;
}

export class Watcher implements ChangeSource {
  unreadCount = 0;
  unreadBytes = 0;
  /** While it has any unread, none of them is older than this. */
  oldestUnread: number;
  readonly #start: FeedPosition;
  readonly #backlog: Queue<ChangeRecord>;
  readonly #subscription: Subscription<ChangeRecord>;
  readonly #latestSequence: () => number;
  readonly #onClose: () => void;
  #hasBegun = false;
  #failure: LanternError | undefined;

  constructor({ broadcast, filter, start, missed, latestSequence, onClose }: Parts) {
    this.#start = start;
    this.oldestUnread = start.sequence + 1;
    this.#latestSequence = latestSequence;
    this.#onClose = onClose;
    this.#backlog = new Queue(missed);
    for (const change of missed) this.#hold(change);
    this.#subscription = broadcast.subscribe({
      filter: (change) => filter(change) && this.#hold(change),
    });
  }

  async next(): Promise<ChangeBatch | undefined> {
    if (!this.#hasBegun) {
      this.#hasBegun = true;
      return { ...this.#start, changes: [] };
    }
    const first =
      this.#backlog.pop() ?? ((await this.#subscription.next()).value as ChangeRecord | undefined);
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
    return { ...this.progress(), changes };
  }

  /** How far it has read, counting the changes that did not match. */
  progress(): ChangeBatch {
    const isCurrent = this.unreadCount === 0 && !this.#subscription.closed;
    const sequence = isCurrent ? this.#latestSequence() : this.oldestUnread - 1;
    return { feed: this.#start.feed, sequence, changes: [] };
  }

  /** Lets go of what is unread. With a failure, the next read throws it. */
  close(failure?: LanternError): void {
    if (this.#subscription.closed) return;
    this.#failure = failure;
    this.#backlog.clear();
    this.#subscription.close();
    this.#onClose();
  }

  #hold(change: ChangeRecord): true {
    if (this.unreadCount++ === 0) this.oldestUnread = change.sequence;
    this.unreadBytes += sizeOfChange(change);
    return true;
  }
}
