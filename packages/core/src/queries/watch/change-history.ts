// One spell of recording: its latest changes, and which of them follow a cursor.
//
// Invariants:
// - It has a random name, and within it the numbers have no gap. So a cursor from another server,
//   from before a restart or from before a pause cannot be taken for one of its own.
// - A cursor from another node of the cluster is found by its place in the log. That watch keeps
//   its own numbers, and the difference goes in the name of its feed.
import type { ChangeRecord } from "../../api/change-stream.js";
import { cursorOf, type FeedPosition } from "../../api/watch-request.js";
import { MAX_ITEMS } from "../../collections/limits.js";
import { Queue } from "../../collections/queue.js";
import { uniqueId } from "../../collections/unique-id.js";
import { LanternError } from "../../lantern-error.js";
import type { Limits } from "../../store/limits.js";
import { type KeptChange, sizeOfChange } from "./change-recorder.js";
import {
  comparePlaces,
  type FollowedLog,
  type LogPlace,
  LogPlaces,
  parsePlace,
} from "./log-places.js";

/** The random end of an id. It leaves room in a cursor for a place. */
const NODE_NAME_LENGTH = 12;

/** How one watch is shown the history. */
export interface Viewpoint {
  start: FeedPosition;
  /** The changes since the start. */
  missed: KeptChange[];
  /** What is added to the history's numbers. */
  shift: number;
  present(change: KeptChange): ChangeRecord;
  now(): FeedPosition;
}

export class ChangeHistory {
  readonly maxEvents: number;
  readonly #name: string;
  readonly #limits: Limits;
  readonly #log: FollowedLog | undefined;
  readonly #places: LogPlaces | undefined;
  readonly #changes = new Queue<KeptChange>();
  #sequence = 0;
  #bytes = 0;
  #lastDropped: LogPlace | undefined;

  constructor(limits: Limits, log: FollowedLog | undefined) {
    // With room to spare in the containers, which would throw into a write if they filled.
    this.maxEvents = Math.min(limits.maxHistoryEvents, MAX_ITEMS / 2);
    this.#name = log ? uniqueId().slice(-NODE_NAME_LENGTH) : uniqueId();
    this.#limits = limits;
    this.#log = log;
    this.#places = log && new LogPlaces(log);
  }

  get oldestSequence(): number {
    return this.#sequence - this.#changes.size + 1;
  }

  get bounds(): string {
    const { maxHistoryEvents, maxHistoryBytes } = this.#limits;
    return `maxHistoryEvents is ${maxHistoryEvents} and maxHistoryBytes is ${maxHistoryBytes}`;
  }

  /** Numbers and keeps a change. Returns the share of the history that was dropped for it. */
  add(change: KeptChange): number {
    const { maxHistoryBytes } = this.#limits;
    const changes = this.#changes;
    change.sequence = ++this.#sequence;
    this.#places?.stamp(change);
    changes.push(change);
    this.#bytes += sizeOfChange(change);
    let share = 0;
    while (changes.size > this.maxEvents || (this.#bytes > maxHistoryBytes && changes.size > 1)) {
      const bytes = sizeOfChange((this.#lastDropped = changes.pop()!));
      this.#bytes -= bytes;
      share += Math.max(1 / this.maxEvents, bytes / maxHistoryBytes);
    }
    return share;
  }

  now(shift: number = 0): FeedPosition {
    const feed = shift === 0 ? this.#name : `${this.#name}-${shift}`;
    const position = { feed, sequence: this.#sequence + shift };
    const places = this.#places;
    return places ? { ...position, place: places.format(places.now()) } : position;
  }

  /** Throws OUT_OF_RANGE unless it has every change since the cursor. */
  viewFrom(cursor: FeedPosition): Viewpoint {
    const missed = this.#since(cursor);
    const shift = cursor.sequence - (this.#sequence - missed.length);
    const places = this.#places;
    return {
      start: { ...cursor, feed: this.now(shift).feed },
      missed,
      shift,
      present: (change) =>
        places
          ? { ...change, sequence: change.sequence + shift, place: places.format(change) }
          : change,
      now: () => this.now(shift),
    };
  }

  #since(cursor: FeedPosition): KeptChange[] {
    const tooOld = `the history no longer reaches it (${this.bounds})`;
    const tooNew = "there has been no such change yet";
    const [, name, shift = "0"] = /^(\w+)(?:-(-?\d+))?$/.exec(cursor.feed) ?? [];
    if (name === this.#name && (this.#log || shift === "0")) {
      const count = this.#sequence - (cursor.sequence - Number(shift));
      if (count < 0) throw cannotResume(cursor, tooNew);
      if (count > this.#changes.size) throw cannotResume(cursor, tooOld);
      return count === 0 ? [] : [...this.#changes].slice(-count);
    }
    const place = this.#log && parsePlace(this.#log, cursor.place);
    if (place === undefined) throw cannotResume(cursor);
    if (comparePlaces(place, this.#places!.start) < 0)
      throw cannotResume(cursor, "this node's history began after it");
    if (comparePlaces(place, this.#places!.now()) > 0) throw cannotResume(cursor, tooNew);
    if (this.#lastDropped && comparePlaces(place, this.#lastDropped) < 0)
      throw cannotResume(cursor, tooOld);
    return [...this.#changes].filter((change) => {
      const order = comparePlaces(change, place);
      // The other node may not have found these yet, and twice is better than never.
      return order > 0 || (order === 0 && change.kind === "expire");
    });
  }
}

export function cannotResume(
  cursor: FeedPosition,
  reason: string = "it is from another server, from before a restart, or from too long ago",
): LanternError {
  return new LanternError("OUT_OF_RANGE", `cannot resume after ${cursorOf(cursor)}: ${reason}`);
}
