// The client's end of a watch.
//
// A stream cannot take a place in the order of calls, but a batched call can. So a watch first asks
// for the feed's position, and then streams from there: it sees every write made after `watch()`.
// The same resumption carries it over a lost connection, with no gap and no repeat, and in a
// cluster to another node.
import {
  type ChangeBatch,
  type ChangeSource,
  cursorOf,
  LanternError,
  parseCursor,
  type WatchRequest,
} from "@lantern/core/internal/api";
import {
  decodeMessage,
  encodeMessage,
  fromWatchResponse,
  GraphServiceCodecs,
  toWatchRequestMessage,
} from "@lantern/core/internal/wire";
import { publicError } from "./batching/courier.js";
import { retryPause } from "./retry-pause.js";
import { Cancellation } from "./transport/cancellation.js";
import { connectionLost, malformedAnswer } from "./transport/failures.js";
import { type Transport, TransportError } from "./transport/transport.js";

const { watch: METHOD } = GraphServiceCodecs;
/** A server speaks at least every five seconds. `fetch` would never notice one that has vanished. */
const SILENCE_MS = 30_000;

export interface WatchLink {
  transport: Transport;
  retries: number;
  /** Asks for the feed's position, in order with the client's other calls. */
  askCursor(signal: AbortSignal): Promise<string>;
  onClose(): void;
}

export class RemoteChanges implements ChangeSource {
  readonly #link: WatchLink;
  readonly #request: WatchRequest;
  readonly #closing = new AbortController();
  #cancellation = new Cancellation();
  #messages: AsyncIterator<Uint8Array> | undefined;
  /** Where a new stream would start. */
  #after: string | undefined;

  constructor(link: WatchLink, request: WatchRequest) {
    this.#link = link;
    this.#request = request;
  }

  async next(): Promise<ChangeBatch | undefined> {
    try {
      return await (this.#after === undefined ? this.#begin() : this.#receive());
    } catch (error) {
      if (this.#closing.signal.aborted) return undefined;
      throw error instanceof TransportError ? publicError(error) : error;
    }
  }

  close(): void {
    this.#closing.abort();
    this.#cancellation.cancel();
    this.#link.onClose();
  }

  get #hasPlace(): boolean {
    return this.#after !== "" && parseCursor(this.#after!).place !== "";
  }

  async #begin(): Promise<ChangeBatch> {
    // Asked even when resuming, so that the watch has the timeout and the retries of any call.
    const now = await this.#link.askCursor(this.#closing.signal);
    this.#after = this.#request.after || now;
    try {
      return await this.#receive();
    } catch (error) {
      const isOurs = this.#request.after === "";
      if (!isOurs || !(error instanceof LanternError) || error.code !== "OUT_OF_RANGE") throw error;
      // A load balancer may have sent the stream to another server, where it starts afresh.
      this.#after = "";
      const start = await this.#receive();
      if (start.feed === parseCursor(now).feed) throw error;
      return start;
    }
  }

  async #receive(): Promise<ChangeBatch> {
    for (let attempt = 0; ; attempt++) {
      try {
        const batch = this.#decode(await this.#readMessage());
        this.#after = cursorOf(batch);
        return batch;
      } catch (error) {
        const wasOpen = this.#messages !== undefined;
        this.#messages = undefined;
        this.#cancellation.cancel();
        const code = error instanceof TransportError ? error.code : undefined;
        // A stream ends when its token expires, and a token function may have a new one by now.
        const isExpiry = code === "UNAUTHENTICATED" && wasOpen && attempt === 0;
        // A node that caught up from a snapshot has lost its history, but another may have it.
        const isOvertaken = code === "OUT_OF_RANGE" && wasOpen && attempt === 0 && this.#hasPlace;
        const isPassing = code === "UNAVAILABLE" || isExpiry || isOvertaken;
        if (!isPassing || attempt >= this.#link.retries || this.#closing.signal.aborted)
          throw error;
        await retryPause((this.#cancellation = new Cancellation()), attempt);
      }
    }
  }

  async #readMessage(): Promise<Uint8Array> {
    const { transport } = this.#link;
    this.#closing.signal.throwIfAborted();
    if (this.#messages === undefined) this.#cancellation = new Cancellation();
    const cancellation = this.#cancellation;
    const silence = setTimeout(() => cancellation.cancel(), SILENCE_MS);
    try {
      if (this.#messages === undefined) {
        const request = toWatchRequestMessage({ ...this.#request, after: this.#after! });
        const body = (): Uint8Array<ArrayBuffer> => encodeMessage(METHOD.request, request);
        const { messages } = await transport.stream({ method: METHOD, body, cancellation });
        this.#messages = messages[Symbol.asyncIterator]();
      }
      const result = await this.#messages.next();
      if (result.done) throw connectionLost(transport.name, "the watch ended");
      return result.value;
    } catch (error) {
      throw cancellation.cancelled ? connectionLost(transport.name, "it fell silent") : error;
    } finally {
      clearTimeout(silence);
    }
  }

  #decode(message: Uint8Array): ChangeBatch {
    try {
      return fromWatchResponse(decodeMessage(METHOD.response, message));
    } catch (error) {
      throw malformedAnswer(this.#link.transport.name, error);
    }
  }
}
