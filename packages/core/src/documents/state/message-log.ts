import type { Origin } from "./commands.js";
import { compareText } from "./refs.js";
import { SortedSet } from "./sorted-set.js";

export interface MessageRecord extends Origin {
  readonly channel: string;
  readonly text: string;
  readonly timeMs: number;
  readonly deadline: number;
  readonly version: number;
}

const RECORD_BYTES = 256;

export function sizeOfMessage({ channel, text, user }: MessageRecord): number {
  return RECORD_BYTES + channel.length + text.length + user.gid.length;
}

/**
 * The stored broadcasts. Room is made in the order in which they expire, so what is left does not
 * depend on whether the sweep got there first.
 */
export class MessageLog {
  readonly byChannel = new SortedSet<MessageRecord>(
    (a, b) => compareText(a.channel, b.channel) || a.version - b.version,
  );
  usedBytes: number = 0;
  readonly #byDeadline = new SortedSet<MessageRecord>(
    (a, b) => a.deadline - b.deadline || a.version - b.version,
  );

  get earliestDeadline(): number {
    return this.#byDeadline.first?.deadline ?? Infinity;
  }

  add(message: MessageRecord, maxBytes: number): void {
    this.byChannel.put(message);
    this.#byDeadline.put(message);
    this.usedBytes += sizeOfMessage(message);
    while (this.usedBytes > maxBytes && this.#byDeadline.size > 0) this.dropEarliest();
  }

  dropEarliest(): void {
    const message = this.#byDeadline.first!;
    this.byChannel.delete(message);
    this.#byDeadline.delete(message);
    this.usedBytes -= sizeOfMessage(message);
  }
}
