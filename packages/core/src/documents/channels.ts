import { invalid, optionalNumber } from "../api/arguments.js";
import { Subscriber } from "../collections/subscription.js";
import { LanternError } from "../lantern-error.js";
import type { Store } from "../store/store.js";
import { sleep } from "../tasks/timers.js";
import { checkName } from "./checks.js";
import { scanPacer } from "./scan-pacer.js";
import { subjectOf } from "./record-views.js";
import { compileFilter } from "./search.js";
import type { RecordChanges } from "./state/host.js";
import { type MessageRecord, sizeOfMessage } from "./state/message-log.js";
import { compareText, refOf } from "./state/refs.js";
import type { Attributes, Message, ReadOptions, StreamFilter } from "./types.js";

export const STATE_CHANNEL = "state";

/** How far a subscriber may fall behind before its stream fails. Subscribers share the events. */
const MAX_BACKLOG_BYTES = 32 * 2 ** 20;
const RECORD_BYTES = 256;
/** The store's clock need not be the system's, so the end of a stream is looked for this often. */
const CLOCK_CHECK_MS = 250;

/** All of one write's changes wait as one event, so that a large write does not end a stream. */
type Event = MessageRecord | RecordChanges;

export class Channels {
  readonly #store: Store;
  readonly #subscribers = new Map<string, Set<Subscriber<Event>>>();

  constructor(store: Store) {
    this.#store = store;
  }

  subscriberCount(channel: string): number {
    return this.#subscribers.get(channel)?.size ?? 0;
  }

  publish(channel: string, event: Event): void {
    for (const subscriber of this.#subscribers.get(channel) ?? []) subscriber.deliver(event);
  }

  /** It subscribes and looks at the stored messages in one step, so none is missed or repeated. */
  stream(request: StreamFilter, { signal }: ReadOptions): AsyncGenerator<Message, void> {
    const channel = checkName("channel", request.channel);
    const filter = compileFilter("the expression", request.expression);
    const minMs = optionalNumber("min", request.minMs) ?? -Infinity;
    const maxMs = optionalNumber("max", request.maxMs) ?? Infinity;
    if (minMs > maxMs) throw invalid("min is later than max");
    const store = this.#store;
    const startMs = store.now();
    const log = request.minMs === undefined ? undefined : store.graph.documents?.messages;
    const stored = log?.byChannel
      .view()
      .scan(
        (message) => compareText(message.channel, channel) || (message.timeMs < minMs ? -1 : 0),
      );
    const subscriber = this.#subscribe(channel, signal);
    if (maxMs !== Infinity) void this.#endAfter(maxMs, subscriber);

    async function* read(): AsyncGenerator<Message, void> {
      const pacer = scanPacer();
      try {
        for (const events of [stored ?? [], subscriber]) {
          for await (const event of events) {
            if (event.timeMs > maxMs) return;
            const isGone = events === stored && (event as MessageRecord).deadline <= startMs;
            for (const message of isGone || event.timeMs < minMs ? [] : messagesOf(event)) {
              if (pacer.isDue) await pacer.rest();
              if (signal?.aborted) return;
              if (!filter || filter.test(subjectOfMessage(message), store.now())) yield message;
            }
          }
        }
      } finally {
        subscriber.close();
      }
    }
    // A generator runs no `finally` if it is left before it starts, and cannot be left while it waits.
    const messages = read();
    const leave = messages.return.bind(messages);
    messages.return = (value) => (subscriber.close(), leave(value));
    return messages;
  }

  /** For a snapshot that stands in for entries which this process never saw. */
  failAll(): void {
    const problem = "the data was replaced from a snapshot, so messages may be missing";
    const failure = new LanternError("OUT_OF_RANGE", `${problem}: subscribe again`);
    for (const subscribers of this.#subscribers.values()) {
      for (const subscriber of subscribers) subscriber.end(failure);
    }
  }

  #subscribe(channel: string, signal: AbortSignal | undefined): Subscriber<Event> {
    const subscribers = this.#subscribers.get(channel) ?? new Set();
    const options = { signal, capacity: MAX_BACKLOG_BYTES, weigh: weighEvent };
    const subscriber: Subscriber<Event> = new Subscriber(options, {}, () => {
      subscribers.delete(subscriber);
      if (subscribers.size === 0) this.#subscribers.delete(channel);
    });
    if (!subscriber.closed) this.#subscribers.set(channel, subscribers.add(subscriber));
    return subscriber;
  }

  async #endAfter(maxMs: number, subscriber: Subscriber<Event>): Promise<void> {
    while (!subscriber.closed && this.#store.now() <= maxMs) {
      await sleep(Math.min(CLOCK_CHECK_MS, maxMs + 1 - this.#store.now()));
    }
    subscriber.end();
  }
}

const weights = new WeakMap<RecordChanges, number>();

function weighEvent(event: Event): number {
  if ("channel" in event) return Math.min(MAX_BACKLOG_BYTES / 2, sizeOfMessage(event));
  if (!weights.has(event)) {
    let bytes = RECORD_BYTES;
    for (const { record } of event.steps) bytes += RECORD_BYTES + record.text.length;
    weights.set(event, Math.min(MAX_BACKLOG_BYTES / 2, bytes));
  }
  return weights.get(event)!;
}

function* messagesOf(event: Event): Generator<Message, void, void> {
  const { timeMs, method } = event;
  const message = (channel: string, data: unknown): Message => {
    return { channel, data: data as Attributes, user: refOf(event.user), timeMs, method };
  };
  if ("channel" in event) return yield message(event.channel, JSON.parse(event.text));
  for (const { record, isDeleted } of event.steps) {
    yield message(STATE_CHANNEL, isDeleted ? refOf(record) : subjectOf(record));
  }
}

function subjectOfMessage({ channel, data, user, timeMs, method }: Message): object {
  return { channel, data, user, timestamp: new Date(timeMs), method };
}
