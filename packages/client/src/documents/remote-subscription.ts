// The client's end of a subscription.
//
// It holds its turn in the order of calls until the server's first heartbeat, so it gets whatever
// later calls publish. It does not reconnect: messages have no numbers and not all are stored, so
// a gap could pass unnoticed.
import { DISPOSE, optionalText, optionalTimeMs, optionsOf, text } from "@lantern/core/internal/api";
import { decodeMessage, encodeMessage, type Plain } from "@lantern/core/internal/wire";
import type { pb } from "@lantern/core/internal/wire-documents";
import type { Batcher } from "../batching/batcher.js";
import { publicError } from "../batching/courier.js";
import { consistencyOf, signalOf } from "../options.js";
import type { Cancellation } from "../transport/cancellation.js";
import { connectionLost, malformedAnswer } from "../transport/failures.js";
import { type Transport, TransportError } from "../transport/transport.js";
import { fromMessage } from "./answers.js";
import { loadMethods } from "./document-caller.js";
import { toTimestamp } from "./requests.js";
import type { Message, SubscribeOptions, Subscription } from "./types.js";

/** A server speaks at least every five seconds. `fetch` would never notice one that has vanished. */
const SILENCE_MS = 30_000;

/** `open` holds the subscriptions under way, for the client to close. */
export function subscribe<Data>(
  batcher: Batcher,
  transport: Transport,
  open: Set<Subscription<unknown>>,
  channel: string,
  given: SubscribeOptions | undefined,
): Subscription<Data> {
  const options = optionsOf(given);
  const signal = signalOf(options);
  const consistency = consistencyOf(options);
  const request = toStreamFilter(channel, options);
  const closing = new AbortController();
  let cancellation: Cancellation | undefined;
  let isClosed = false;

  async function begin(attempt: Cancellation): Promise<AsyncIterator<Uint8Array>> {
    cancellation = attempt;
    const { stream: method } = await loadMethods();
    const body = (): Uint8Array<ArrayBuffer> => encodeMessage(method.request, request);
    const { messages } = await transport.stream({ method, body, cancellation, consistency });
    const frames = messages[Symbol.asyncIterator]();
    if ((await frames.next()).done) throw connectionLost(transport.name, "the subscription ended");
    return frames;
  }

  async function* read(): AsyncGenerator<Message<Data>, undefined> {
    try {
      const frames = await begun;
      const { stream: method } = await loadMethods();
      for (let frame; !isClosed && (frame = await nextFrame(frames));) {
        const isHeartbeat = frame.length === 0;
        if (!isHeartbeat && !isClosed)
          yield fromMessage(decode(() => decodeMessage(method.response, frame, Infinity)));
      }
    } catch (error) {
      if (!isClosed) throw error instanceof TransportError ? publicError(error) : error;
    } finally {
      release();
    }
  }

  async function nextFrame(frames: AsyncIterator<Uint8Array>): Promise<Uint8Array | undefined> {
    const silence = setTimeout(() => cancellation!.cancel(), SILENCE_MS);
    try {
      const result = await frames.next();
      return result.done ? undefined : result.value;
    } catch (error) {
      throw cancellation!.cancelled ? connectionLost(transport.name, "it fell silent") : error;
    } finally {
      clearTimeout(silence);
    }
  }

  function decode(attempt: () => pb.Message): pb.Message {
    try {
      return attempt();
    } catch (error) {
      throw malformedAnswer(transport.name, error);
    }
  }

  function release(): void {
    signal?.removeEventListener("abort", close);
    open.delete(subscription);
    closing.abort();
    cancellation?.cancel();
  }

  function close(): void {
    isClosed = true;
    release();
  }

  const begun = batcher.inTurn({ ...options, signal: closing.signal }, () => {
    return { isWrite: false, byteCount: request.expression.length, send: begin };
  });
  const ready = begun.then(
    () => {},
    (error: unknown) => {
      release();
      if (!isClosed) throw error;
    },
  );
  // Whoever does not await `ready` hears of the failure from the first read.
  ready.catch(() => {});
  const messages = read();
  const subscription: Subscription<Data> = {
    ready,
    close,
    next: () => messages.next(),
    return: () => (close(), Promise.resolve({ done: true, value: undefined })),
    [Symbol.asyncIterator]: () => subscription,
    [DISPOSE]: close,
  };
  open.add(subscription);
  if (signal?.aborted) close();
  else signal?.addEventListener("abort", close);
  return subscription;
}

function toStreamFilter(
  channel: string,
  { where, since, until }: SubscribeOptions,
): Plain<pb.StreamFilter> {
  return {
    channel: text("channel", channel),
    expression: optionalText("where", where),
    min: toTimestamp(optionalTimeMs("since", since)),
    max: toTimestamp(optionalTimeMs("until", until)),
    heartbeats: true,
  };
}
