// Hands a store's changes to watchers, and decides when a history of them is kept.
//
// Invariants:
// - It records only while someone watches, here or on another node, and for a while after.
//   Otherwise the store has no observer, and writers pay nothing.
// - Watchers share the history's records. One that holds more than a small allowance of records
//   which the history has dropped is failed, so a stalled watcher costs little and delays no one.
import { cursorOf, parseCursor, type WatchRequest } from "../../api/watch-request.js";
import { Broadcast } from "../../collections/broadcast.js";
import { LanternError } from "../../lantern-error.js";
import type { GraphState } from "../../store/graph-state.js";
import { exhausted, type Limits } from "../../store/limits.js";
import { startTimer } from "../../tasks/timers.js";
import { changeFilter } from "./change-filter.js";
import { cannotResume, ChangeHistory } from "./change-history.js";
import { ChangeRecorder, type KeptChange } from "./change-recorder.js";
import { type FollowedLog, parsePlace } from "./log-places.js";
import { Watcher } from "./watcher.js";

/** How long the last watcher has to come back. */
export const LINGER_MS = 5 * 60 * 1000;
/** A watcher of a quiet prefix may hold this share of the history's size, however old it is. */
const ALLOWANCE = 1 / 128;
/** Watchers are checked each time that this share of the history has been replaced. */
const CHECK_INTERVAL = 1 / 16;

export class ChangeFeed {
  /** Hears of the one change that has no record: another graph taking the place of this one. */
  onReplaced: ((graph: GraphState) => void) | undefined = undefined;
  /** A cluster's node sets this before anyone watches. Its cursors are then good on the others. */
  log: FollowedLog | undefined = undefined;
  #graph: GraphState;
  readonly #limits: Limits;
  readonly #broadcast = new Broadcast<KeptChange>({ capacity: Infinity });
  readonly #watchers = new Set<Watcher>();
  #history: ChangeHistory | undefined;
  #replacedSinceCheck = 0;
  #stopLingering: (() => void) | undefined;

  constructor(graph: GraphState, limits: Limits) {
    this.#graph = graph;
    this.#limits = limits;
  }

  get watcherCount(): number {
    return this.#watchers.size;
  }

  /** The present position, which a watch can start after for as long as the history reaches it. */
  cursor(): string {
    this.keepHistory();
    this.log?.onWatch();
    return cursorOf(this.#history!.now());
  }

  /** Records from now on, for as long as it would after a watch. */
  keepHistory(): void {
    if (this.#history === undefined) {
      const history = (this.#history = new ChangeHistory(this.#limits, this.log));
      const publish = (change: KeptChange): void => this.#publish(history, change);
      this.#graph.hooks.observer = new ChangeRecorder(this.#graph, publish);
    }
    if (this.#watchers.size === 0) this.#linger();
  }

  /**
   * For a cursor that may be from a node which is further along. Records meanwhile, and returns the
   * message of the log that must be applied before `watch` is called, or 0.
   */
  prepareFor(after: string): number {
    const place = this.log && after !== "" && parsePlace(this.log, parseCursor(after).place);
    if (!place) return 0;
    this.keepHistory();
    return place.index === 0 ? place.message - 1 : place.message;
  }

  /** Collects changes from now on, before the first read. */
  watch(request: WatchRequest): Watcher {
    const filter = changeFilter(request, this.#limits);
    if (this.#watchers.size >= this.#limits.maxWatchers) {
      throw exhausted(this.#limits, "maxWatchers", "too many watches are open");
    }
    const cursor = parseCursor(request.after || this.cursor());
    if (this.#history === undefined) throw cannotResume(cursor);
    const watcher: Watcher = new Watcher({
      ...{ broadcast: this.#broadcast, filter, viewpoint: this.#history.viewFrom(cursor) },
      onClose: () => {
        this.#watchers.delete(watcher);
        if (this.#watchers.size === 0) this.#linger();
      },
    });
    this.#watchers.add(watcher);
    this.#stopLingering?.();
    return watcher;
  }

  /** Ends every watch, with `failure` if there is one, and forgets the history. */
  stop(failure?: LanternError): void {
    for (const watcher of this.#watchers) watcher.close(failure);
    this.#stopLingering?.();
    this.#graph.hooks.observer = this.#history = undefined;
  }

  /** For a graph that takes the place of the last one, with changes that no watch could report. */
  follow(graph: GraphState): void {
    const problem = "the data was replaced from a snapshot: read it again, and start a new watch";
    this.stop(new LanternError("OUT_OF_RANGE", problem));
    this.#graph = graph;
    this.onReplaced?.(graph);
  }

  #linger(): void {
    this.#stopLingering?.();
    this.#stopLingering = startTimer(LINGER_MS, () => this.stop(), false);
  }

  #publish(history: ChangeHistory, change: KeptChange): void {
    this.#replacedSinceCheck += history.add(change);
    this.#broadcast.publish(change);
    if (this.#replacedSinceCheck >= CHECK_INTERVAL) this.#failLaggards(history);
  }

  #failLaggards({ oldestSequence, maxEvents, bounds }: ChangeHistory): void {
    this.#replacedSinceCheck = 0;
    for (const watcher of this.#watchers) {
      const { unreadCount, unreadBytes, oldestUnread } = watcher;
      const share = Math.max(unreadCount / maxEvents, unreadBytes / this.#limits.maxHistoryBytes);
      if (oldestUnread >= oldestSequence || share <= ALLOWANCE) continue;
      const problem = `the watch fell behind, and has missed changes (${bounds})`;
      watcher.close(new LanternError("RESOURCE_EXHAUSTED", problem));
    }
  }
}
