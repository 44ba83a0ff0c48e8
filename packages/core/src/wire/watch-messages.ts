import type { ChangeBatch, ChangeRecord } from "../api/change-stream.js";
import type { WatchRequest } from "../api/watch-request.js";
import type * as pb from "../gen/lantern/v1/index.js";
import type { Plain } from "./codec.js";
import { CHANGE_KIND_ENUM, SUBJECT_ENUM } from "./enums.js";
import { fromValueMessage, toValueMessage } from "./value-message.js";

export function toWatchRequestMessage(request: WatchRequest): Plain<pb.WatchRequest> {
  const kinds = request.kinds.map((kind) => CHANGE_KIND_ENUM.toNumber(kind));
  return { ...request, kinds, only: SUBJECT_ENUM.toNumber(request.only) };
}

export function fromWatchRequestMessage(message: pb.WatchRequest): WatchRequest {
  const { prefix, labels, after } = message;
  const kinds = message.kinds.map((kind) => CHANGE_KIND_ENUM.toName(kind));
  return { prefix, labels, after, kinds, only: SUBJECT_ENUM.toName(message.only) };
}

export function toWatchResponse(batch: ChangeBatch): Plain<pb.WatchResponse> {
  const { feed, sequence, place = "", changes } = batch;
  return { feed, sequence, place, changes: changes.map(toChangeMessage) };
}

/** Leaves out changes of a kind, or to a subject, that only a newer server knows. */
export function fromWatchResponse(response: pb.WatchResponse): ChangeBatch {
  const { feed, sequence, place, changes } = response;
  const known = changes.filter(({ kind, subject }) => CHANGE_KIND_ENUM.has(kind) && subject.case);
  return { feed, sequence, place, changes: known.map(fromChangeMessage) };
}

function toChangeMessage(change: ChangeRecord): Plain<pb.Change> {
  const { sequence, timeMs, vertex, edge, added, place = "" } = change;
  const subject: Plain<pb.Change>["subject"] = vertex
    ? { case: "vertex", value: { ...vertex, value: toValueMessage(vertex.value) } }
    : { case: "edge", value: edge! };
  return { sequence, kind: CHANGE_KIND_ENUM.toNumber(change.kind), timeMs, subject, added, place };
}

function fromChangeMessage(change: pb.Change): ChangeRecord {
  const { sequence, kind, timeMs, subject, added, place } = change;
  const vertex =
    subject.case === "vertex"
      ? { ...subject.value, value: fromValueMessage(subject.value.value) }
      : undefined;
  const edge = subject.case === "edge" ? subject.value : undefined;
  return { sequence, kind: CHANGE_KIND_ENUM.toName(kind), timeMs, vertex, edge, added, place };
}
