// Group commit: the entries that arrive while one flush is under way share the next.
//
// Invariants:
// - Entries are stored and applied in the order in which they were appended.
// - An entry that has a waiter is applied only after its flush, and one whose flush fails is not.
// - An entry without one was applied ahead of its flush (`--sync background`). Such entries come
//   before all else in the queue, and are tried until they are stored.
// - A task runs when all before it has been stored and applied, and nothing after it has.
import { Queue } from "@lantern/core/collections";
import { LanternError } from "@lantern/core/internal/api";
import { type Entry, Pacer, type Store } from "@lantern/core/internal/engine";
import { setImmediate, setTimeout } from "node:timers/promises";
import { encodeEntry } from "../../storage/entry-codec.js";
import { applyEntry } from "../apply-entry.js";
import type { AppendOptions, OnApplied } from "../journal.js";

interface Waiter {
  /** Applies the entry, or runs the task, and settles the caller's promise. It never throws. */
  proceed(): void | Promise<void>;
  reject(error: unknown): void;
  /** The caller's reason for no longer waiting, if it has one. */
  whyAbandoned?(): unknown;
}

/** A task has no bytes. */
type Item = { bytes: Buffer; waiter?: Waiter } | { bytes?: undefined; waiter: Waiter };

export interface QueueOptions {
  store: Store;
  maxQueuedBytes: number;
  appliesAhead: boolean;
  /** Stores a group, or rejects with what its callers are to be told. */
  write(entries: Buffer[]): Promise<void>;
}

const MAX_GROUP_BYTES = 4 * 2 ** 20;
/** How far the store may run ahead of the disk. Past it, writes wait for their flush. */
const MAX_AHEAD_BYTES = 4 * 2 ** 20;
/** Asking a call for its signal is costly, so only those that have waited this long are asked. */
const LONG_WAIT_MS = 50;
const RETRY_MS = 500;

export class CommitQueue {
  queuedBytes = 0;
  /** Entries and tasks, with those being written. */
  count = 0;
  readonly #options: QueueOptions;
  readonly #items = new Queue<Item>();
  #waiterCount = 0;
  #running: Promise<void> | undefined;
  #hasFailed = false;
  /** Set while entries that were applied ahead cannot be stored. */
  #blockage: LanternError | undefined;
  #isClosed = false;
  #lostCount = 0;

  constructor(options: QueueOptions) {
    this.#options = options;
  }

  append(entry: Entry, options: AppendOptions, onApplied?: OnApplied): void | Promise<void> {
    const { store, maxQueuedBytes, appliesAhead } = this.#options;
    this.#checkOpen();
    if (this.queuedBytes >= maxQueuedBytes) {
      const problem = "too many writes are waiting for the disk: try again shortly";
      const limit = `maxQueuedBytes is ${maxQueuedBytes}`;
      throw new LanternError("RESOURCE_EXHAUSTED", `${problem} (${limit})`);
    }
    const bytes = encodeEntry(entry);
    const isKeepingUp = !this.#hasFailed && this.queuedBytes < MAX_AHEAD_BYTES;
    if (appliesAhead && isKeepingUp && this.#waiterCount === 0) {
      this.#push({ bytes });
      return applyEntry(store, entry, onApplied);
    }
    const queuedAtMs = performance.now();
    return new Promise((resolve, reject) => {
      const proceed = (): void => {
        try {
          resolve(applyEntry(store, entry, onApplied));
        } catch (error) {
          reject(error instanceof Error ? error : new Error(String(error)));
        }
      };
      const whyAbandoned = (): unknown =>
        performance.now() - queuedAtMs < LONG_WAIT_MS ? undefined : options.signal?.reason;
      this.#push({ bytes, waiter: { proceed, reject, whyAbandoned } });
    });
  }

  /** Runs a task between two entries. Writes wait for it, and reads do not. */
  between<T>(task: () => Promise<T>): Promise<T> {
    return new Promise((resolve, reject) => {
      this.#checkOpen();
      this.#push({ waiter: { proceed: () => task().then(resolve, reject), reject } });
    });
  }

  /** Finishes what is queued. Resolves to how many entries were applied but could not be stored. */
  async close(): Promise<number> {
    this.#isClosed = true;
    await this.#running;
    return this.#lostCount;
  }

  #checkOpen(): void {
    if (this.#isClosed) throw new LanternError("UNAVAILABLE", "the server is stopping");
    if (this.#blockage) throw this.#blockage;
  }

  #push(item: Item): void {
    this.#items.push(item);
    this.#tally(item, 1);
    this.#running ??= this.#run();
  }

  #tally({ bytes, waiter }: Item, change: 1 | -1): void {
    this.count += change;
    this.queuedBytes += change * (bytes?.length ?? 0);
    if (waiter) this.#waiterCount += change;
  }

  #reject(item: Item, error: unknown): void {
    this.#tally(item, -1);
    if (item.waiter) item.waiter.reject(error);
    else this.#lostCount++;
  }

  async #run(): Promise<void> {
    // Lets the other requests that this turn has read join in.
    await setImmediate();
    while (this.#items.size > 0) {
      const isTask = this.#items.peek()!.bytes === undefined;
      const items = isTask ? [this.#items.pop()!] : await this.#store(this.#takeGroup());
      const pacer = new Pacer();
      for (const item of items) {
        await item.waiter?.proceed();
        this.#tally(item, -1);
        if (pacer.isDue) await pacer.pause();
      }
    }
    this.#running = undefined;
  }

  #takeGroup(): Item[] {
    const group: Item[] = [];
    for (let groupBytes = 0; groupBytes < MAX_GROUP_BYTES && this.#items.peek()?.bytes;) {
      const item = this.#items.pop()!;
      const reason = item.waiter?.whyAbandoned?.();
      if (reason === undefined) group.push(item);
      else this.#reject(item, reason);
      groupBytes += item.bytes!.length;
    }
    return group;
  }

  /** Returns the items that were stored. The others have been rejected. */
  async #store(group: Item[]): Promise<Item[]> {
    while (group.length > 0) {
      try {
        await this.#options.write(group.map(({ bytes }) => bytes!));
        this.#hasFailed = false;
        break;
      } catch (error) {
        this.#hasFailed = true;
        if (!group[0].waiter) {
          this.#blockage = error as LanternError;
          group = group.concat([...this.#items.drain()]);
        }
        const isRetried = (item: Item): boolean => !item.waiter && !this.#isClosed;
        for (const item of group) if (!isRetried(item)) this.#reject(item, error);
        group = group.filter(isRetried);
        if (group.length > 0) await setTimeout(RETRY_MS);
      }
    }
    this.#blockage = undefined;
    return group;
  }
}
