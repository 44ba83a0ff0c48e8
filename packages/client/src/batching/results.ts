import { LanternError } from "@lantern/core/internal/api";
import {
  BatchResponseCodec,
  decodeFailure,
  fromGrpcStatus,
  type pb,
  Reader,
  ResultCodec,
} from "@lantern/core/internal/wire";
import type { PendingCall } from "./pending-call.js";
import type { PendingCalls } from "./pending-calls.js";

/**
 * Settles each call straight from a `BatchResponse`. Throws, part way, if that is malformed. It
 * leaves unsettled the reads that the server skipped, if sending them again keeps the order.
 * Returns the rest of the response.
 */
export function settleFromResponse(
  body: Uint8Array,
  calls: PendingCall[],
  pending: PendingCalls,
): pb.BatchResponse {
  // The server's own limits bound an answer.
  const reader = new Reader(body, Infinity);
  let lastWrite: number | undefined;
  for (let position = 0; position < calls.length; position++) {
    const call = calls[position];
    seek(reader, BatchResponseCodec.tags.results, BatchResponseCodec.tags.results);
    const responseEnd = reader.enter();
    const tag = seek(reader, call.kind.resultTag, ResultCodec.tags.failure);
    const resultEnd = reader.enter();
    if (tag === call.kind.resultTag) {
      pending.resolve(call, call.toAnswer(call.kind.response.decode(reader) as never));
    } else {
      const { code, message, skipped } = decodeFailure(reader);
      lastWrite ??= calls.findLastIndex(({ isWrite }) => isWrite);
      // If even the first was skipped, sending it again would never end.
      const goesAgain = skipped && position > Math.max(0, lastWrite);
      if (!goesAgain) pending.reject(call, new LanternError(fromGrpcStatus(code), message));
    }
    reader.leave(resultEnd);
    reader.leave(responseEnd);
  }
  return BatchResponseCodec.decode(reader);
}

/** Whether the server ran the batch after the one that it names. */
export function hasFollowed(body: Uint8Array): boolean {
  const reader = new Reader(body, Infinity);
  while (body[reader.position] === BatchResponseCodec.tags.results) reader.skip(reader.tag());
  return BatchResponseCodec.decode(reader).followed;
}

/** Whether no call failed or was skipped, which is far quicker to see than the answers are. */
export function isAllAnswered(body: Uint8Array, calls: PendingCall[]): boolean {
  const reader = new Reader(body, Infinity);
  try {
    return calls.every(({ kind }) => {
      seek(reader, BatchResponseCodec.tags.results, BatchResponseCodec.tags.results);
      const responseEnd = reader.enter();
      const isAnswered = reader.tag() === kind.resultTag;
      reader.leave(responseEnd);
      return isAnswered;
    });
  } catch {
    return false;
  }
}

/** Reads up to the first of two tags, past any fields that a newer server has added. */
function seek(reader: Reader, wanted: number, alternative: number): number {
  while (reader.position < reader.end) {
    const tag = reader.tag();
    if (tag === wanted || tag === alternative) return tag;
    reader.skip(tag);
  }
  throw new Error("a call has no result");
}
