// Where a change stands in a cluster's log, which is the same on every node.
//
// Nodes apply the same messages, and each message makes the same puts, adds, renewals and deletes
// in the same order. So a message and a count of those name one point in every node's history.
// Expiries come when each node's own sweep finds them, and are not counted.

/** A node's view of the log that it applies. */
export interface FollowedLog {
  readonly id: string;
  readonly progress: {
    /** The last message that has been applied whole. */
    readonly sequence: number;
    /** Whether part of the next has been. */
    readonly isApplying: boolean;
  };
  /** Someone may want to resume on another node, so the others should keep a history too. */
  onWatch(): void;
}

/** After every earlier message, and after `index` changes of this one. */
export interface LogPlace {
  message: number;
  index: number;
}

/** Enough to tell logs apart, and short enough for the 64 characters before a cursor's colon. */
const TAG_LENGTH = 10;
const RADIX = 36;

/** Counts for one spell of recording. */
export class LogPlaces {
  /** The earliest place from which no change has been missed. */
  readonly start: LogPlace;
  readonly #log: FollowedLog;
  #message: number;
  /** NaN for a message whose beginning was not seen. */
  #index: number;

  constructor(log: FollowedLog) {
    this.#log = log;
    this.#message = log.progress.sequence + 1;
    this.#index = log.progress.isApplying ? NaN : 0;
    this.start = { message: this.#message + (log.progress.isApplying ? 1 : 0), index: 0 };
  }

  now(): LogPlace {
    const message = this.#log.progress.sequence + 1;
    return { message, index: message === this.#message ? this.#index : 0 };
  }

  /** Sets the place of a change that has just been made. */
  stamp(change: LogPlace & { kind: string }): void {
    const message = this.#log.progress.sequence + 1;
    if (message !== this.#message) this.#index = 0;
    change.message = this.#message = message;
    change.index = change.kind === "expire" ? this.#index : ++this.#index;
  }

  /** As it goes in a cursor, or empty if it is not known. */
  format({ message, index }: LogPlace): string {
    if (Number.isNaN(index)) return "";
    return `_${tagOf(this.#log)}_${message.toString(RADIX)}_${index.toString(RADIX)}`;
  }
}

/** `undefined` unless it is a place in this log. */
export function parsePlace(log: FollowedLog, place: string = ""): LogPlace | undefined {
  const parts = /^_(.+)_([\da-z]{1,10})_([\da-z]{1,10})$/.exec(place);
  if (parts?.[1] !== tagOf(log)) return undefined;
  return { message: parseInt(parts[2], RADIX), index: parseInt(parts[3], RADIX) };
}

export function comparePlaces(one: LogPlace, other: LogPlace): number {
  return one.message - other.message || one.index - other.index;
}

function tagOf({ id }: FollowedLog): string {
  return id.slice(-TAG_LENGTH);
}
