// From the protocol's messages to plain values.
import { vertexKeyOf } from "@lantern/core/internal/api";
import type { pb } from "@lantern/core/internal/wire-documents";
import type { Connection, Doc, Traversal } from "./collection-types.js";
import type { Message, Ref } from "./types.js";

export function fromDoc<T>({ ref, attributes = {}, expiresAt }: Omit<pb.Doc, "$typeName">): Doc<T> {
  const { gtype, gid } = fromRef(ref);
  return {
    ref: { gtype, gid },
    key: vertexKeyOf({ gtype, gid }),
    attributes: attributes as T,
    expiresAt: fromTimestamp(expiresAt),
  };
}

export function fromConnection<T>(message: Omit<pb.Connection, "$typeName">): Connection<T> {
  const { ref, from, to, directed, attributes = {}, expiresAt } = message;
  return {
    ref: fromRef(ref),
    from: fromRef(from),
    to: fromRef(to),
    directed,
    attributes: attributes as T,
    expiresAt: fromTimestamp(expiresAt),
  };
}

export function fromTraversal<T>({ doc, traversalPath, depth, hops }: pb.Traversal): Traversal<T> {
  return {
    doc: fromDoc(doc!),
    path: traversalPath.map(fromRef),
    depth: Number(depth),
    hops: Number(hops),
  };
}

export function fromMessage<Data>({
  channel,
  data = {},
  user,
  timestamp,
  method,
}: pb.Message): Message<Data> {
  return {
    channel,
    data: data as Data,
    user: fromRef(user),
    time: fromTimestamp(timestamp)!,
    method,
  };
}

function fromRef(ref: pb.Ref | undefined): Ref {
  return { gtype: ref?.gtype ?? "", gid: ref?.gid ?? "" };
}

function fromTimestamp(time: pb.Doc["expiresAt"]): Date | null {
  return time ? new Date(Number(time.seconds) * 1000 + Math.floor(time.nanos / 1e6)) : null;
}
