// Numbers a store's changes, keeps the latest of them, and hands them to watchers.
//
// Invariants:
// - It records only while someone watches, and for a while after. Otherwise the store has no
//   observer, and writers pay nothing.
// - Each spell of recording has a random name, and within it the numbers have no gap. So a cursor
//   from another server, from before a restart or from before a pause cannot be taken for ours.
// - Watchers share the history's records. One that holds more than a small allowance of records
//   which the history has dropped is failed, so a stalled watcher costs little and delays no one.
import type { ChangeRecord } from "../../api/change-stream.js";
import {
  cursorOf,
  type FeedPosition,
  parseCursor,
  type WatchRequest,
} from "../../api/watch-request.js";
import { Broadcast } from "../../collections/broadcast.js";
import { MAX_ITEMS } from "../../collections/limits.js";
import { Queue } from "../../collections/queue.js";
import { uniqueId } from "../../collections/unique-id.js";
import { LanternError } from "../../lantern-error.js";
import type { GraphState } from "../../store/graph-state.js";
import { exhausted, type Limits } from "../../store/limits.js";
import { startTimer } from "../../tasks/timers.js";
import { type ChangeFilter, changeFilter } from "./change-filter.js";
import { ChangeRecorder, sizeOfChange } from "./change-recorder.js";
import { Watcher } from "./watcher.js";

/** How long the last watcher has to come back. */
export const LINGER_MS = 5 * 60 * 1000;
/** A watcher of a quiet prefix may hold this share of the history's size, however old it is. */
const ALLOWANCE = 1 / 128;
/** Watchers are checked each time that this share of the history has been replaced. */
const CHECK_INTERVAL = 1 / 16;

interface Recording {
  name: string;
  recorder: ChangeRecorder;
}

export class ChangeFeed {
  /** Hears of the one change that has no record: another graph taking the place of this one. */
  onReplaced: ((graph: GraphState) => void) | undefined = undefined;
  #graph: GraphState;
  readonly #limits: Limits;
  readonly #maxEvents: number;
  readonly #history = new Queue<ChangeRecord>();
  readonly #broadcast = new Broadcast<ChangeRecord>({ capacity: Infinity });
  readonly #watchers = new Set<Watcher>();
  #recording: Recording | undefined;
  #historyBytes = 0;
  #replacedSinceCheck = 0;
  #stopLingering: (() => void) | undefined;

  constructor(graph: GraphState, limits: Limits) {
    this.#graph = graph;
    this.#limits = limits;
    // With room to spare in the containers, which would throw into a write if they filled.
    this.#maxEvents = Math.min(limits.maxHistoryEvents, MAX_ITEMS / 2);
  }

  get watcherCount(): number {
    return this.#watchers.size;
  }

  /** The present position, which a watch can start after for as long as the history reaches it. */
  cursor(): string {
    const { name, recorder } = this.#record();
    if (this.#watchers.size === 0) this.#linger();
    return cursorOf(name, recorder.sequence);
  }

  /** Collects changes from now on, before the first read. */
  watch(request: WatchRequest): Watcher {
    const filter = changeFilter(request, this.#limits);
    if (this.#watchers.size >= this.#limits.maxWatchers) {
      throw exhausted(this.#limits, "maxWatchers", "too many watches are open");
    }
    const start = parseCursor(request.after || this.cursor());
    const missed = this.#since(start, filter);
    const { recorder } = this.#record();
    const watcher: Watcher = new Watcher({
      ...{ broadcast: this.#broadcast, filter, start, missed },
      latestSequence: () => recorder.sequence,
      onClose: () => {
        this.#watchers.delete(watcher);
        if (this.#watchers.size === 0) this.#linger();
      },
    });
    this.#watchers.add(watcher);
    this.#stopLingering?.();
    return watcher;
  }

  /**
   * Ends every watch, with `failure` if there is one, and forgets the history. Call it too before
   * changing the graph other than by commands, as by loading a snapshot. A later watch starts anew.
   */
  stop(failure?: LanternError): void {
    for (const watcher of this.#watchers) watcher.close(failure);
    this.#stopLingering?.();
    this.#graph.hooks.observer = this.#recording = undefined;
    this.#history.clear();
    this.#historyBytes = 0;
  }

  /** For a graph that takes the place of the last one, with changes that no watch could report. */
  follow(graph: GraphState): void {
    const problem = "the data was replaced from a snapshot: read it again, and start a new watch";
    this.stop(new LanternError("OUT_OF_RANGE", problem));
    this.#graph = graph;
    this.onReplaced?.(graph);
  }

  #record(): Recording {
    if (this.#recording) return this.#recording;
    const recorder = new ChangeRecorder(this.#graph, (change) => this.#publish(change));
    this.#graph.hooks.observer = recorder;
    return (this.#recording = { name: uniqueId(), recorder });
  }

  #linger(): void {
    this.#stopLingering?.();
    this.#stopLingering = startTimer(LINGER_MS, () => this.stop(), false);
  }

  #since({ feed, sequence }: FeedPosition, filter: ChangeFilter): ChangeRecord[] {
    const refusal = (reason: string): LanternError =>
      new LanternError(
        "OUT_OF_RANGE",
        `cannot resume after ${cursorOf(feed, sequence)}: ${reason}`,
      );
    if (feed !== this.#recording?.name) {
      throw refusal("it is from another server, from before a restart, or from too long ago");
    }
    const count = this.#recording.recorder.sequence - sequence;
    if (count < 0) throw refusal("there has been no such change yet");
    if (count > this.#history.size)
      throw refusal(`the history no longer reaches it (${this.#bounds})`);
    return count === 0 ? [] : [...this.#history].slice(-count).filter(filter);
  }

  #publish(change: ChangeRecord): void {
    const { maxHistoryBytes } = this.#limits;
    const history = this.#history;
    history.push(change);
    this.#historyBytes += sizeOfChange(change);
    this.#broadcast.publish(change);
    while (
      history.size > this.#maxEvents ||
      (this.#historyBytes > maxHistoryBytes && history.size > 1)
    ) {
      const bytes = sizeOfChange(history.pop()!);
      this.#historyBytes -= bytes;
      this.#replacedSinceCheck += Math.max(1 / this.#maxEvents, bytes / maxHistoryBytes);
    }
    if (this.#replacedSinceCheck >= CHECK_INTERVAL) this.#failLaggards();
  }

  #failLaggards(): void {
    this.#replacedSinceCheck = 0;
    const oldestKept = this.#history.peek()!.sequence;
    for (const watcher of this.#watchers) {
      const { unreadCount, unreadBytes, oldestUnread } = watcher;
      const share = Math.max(
        unreadCount / this.#maxEvents,
        unreadBytes / this.#limits.maxHistoryBytes,
      );
      if (oldestUnread >= oldestKept || share <= ALLOWANCE) continue;
      const problem = `the watch fell behind, and has missed changes (${this.#bounds})`;
      watcher.close(new LanternError("RESOURCE_EXHAUSTED", problem));
    }
  }

  get #bounds(): string {
    const { maxHistoryEvents, maxHistoryBytes } = this.#limits;
    return `maxHistoryEvents is ${maxHistoryEvents} and maxHistoryBytes is ${maxHistoryBytes}`;
  }
}
