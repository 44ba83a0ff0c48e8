// Request and reply for the log's writes. The library's own builds an error, with its stack, for
// every request that succeeds, which was the largest single cost of sending a message.
import { createInbox, type Msg, type NatsConnection } from "@nats-io/transport-node";

export class Requests {
  readonly #nats: NatsConnection;
  readonly #prefix = `${createInbox()}.`;
  readonly #waiting = new Map<string, (reply: Msg | undefined) => void>();
  #count = 0;

  constructor(nats: NatsConnection) {
    this.#nats = nats;
    nats.subscribe(`${this.#prefix}*`, {
      callback: (error, reply) => void (error ?? this.#waiting.get(reply.subject)?.(reply)),
    });
  }

  /** Resolves to the first reply, or to nothing once the time is up. Rejects if it was not sent. */
  send(subject: string, bytes: Uint8Array, timeoutMs: number): Promise<Msg | undefined> {
    return new Promise((resolve) => {
      const inbox = this.#prefix + ++this.#count;
      this.#nats.publish(subject, bytes, { reply: inbox });
      const settle = (reply?: Msg): void => {
        clearTimeout(timer);
        this.#waiting.delete(inbox);
        resolve(reply);
      };
      const timer = setTimeout(settle, timeoutMs).unref();
      this.#waiting.set(inbox, settle);
    });
  }
}
