// Between the protocol's messages and the document layer's plain objects.
import { invalid, required } from "@lantern/core/internal/api";
import type * as api from "@lantern/core/internal/documents";
import type { Plain } from "@lantern/core/internal/wire";
import type { pb } from "@lantern/core/internal/wire-documents";

type Timestamp = NonNullable<Plain<pb.Doc>["expiresAt"]>;
type AnyWrite = pb.Doc | pb.DocConstructor | pb.Edit | pb.Connection | pb.ConnectionConstructor;

const AGGREGATES: api.Aggregate[] = ["count", "sum", "avg", "max", "min", "prod"];
const ALGORITHMS = ["bfs", "dfs"] as const;

export function fromTimestamp(time: Timestamp | undefined): number | undefined {
  return time && Number(time.seconds) * 1000 + time.nanos / 1e6;
}

function toTimestamp(timeMs: number): Timestamp {
  return { seconds: BigInt(Math.floor(timeMs / 1000)), nanos: (timeMs % 1000) * 1e6 };
}

/** The document layer checks that the refs are there. */
export function fromWrite(message: AnyWrite): api.ConnectionInput {
  return { ...message, expiresAtMs: fromTimestamp(message.expiresAt) } as api.ConnectionInput;
}

/** A document or a connection. */
export function toRecord(item: api.Doc): Plain<pb.Connection> {
  const record = item as api.Connection;
  if (record.expiresAtMs === undefined) return record;
  const { expiresAtMs, ...fields } = record;
  return { ...fields, expiresAt: toTimestamp(expiresAtMs) };
}

export function toDocs({ items, seekNext }: api.Page<api.Doc>): Plain<pb.Docs> {
  return { docs: items.map(toRecord), seekNext };
}

export function toConnections({ items, seekNext }: api.Page<api.Doc>): Plain<pb.Connections> {
  return { connections: items.map(toRecord), seekNext };
}

export function fromFilter(filter: pb.Filter | pb.ConnectFilter | undefined): api.Filter {
  return { ...required("filter", filter), limit: Number(filter!.limit) };
}

export function fromAggregate(value: number): api.Aggregate {
  if (!(value in AGGREGATES)) throw invalid(`there is no aggregate with the number ${value}`);
  return AGGREGATES[value];
}

export function fromTraverse(
  filter: pb.TraverseFilter | pb.TraverseMeFilter,
  root: api.Ref,
): api.TraverseOptions {
  const { limit, maxDepth, maxHops, algorithm } = filter;
  if (!(algorithm in ALGORITHMS))
    throw invalid(`there is no algorithm with the number ${algorithm}`);
  const bounds = { limit: Number(limit), maxDepth: Number(maxDepth), maxHops: Number(maxHops) };
  return { ...filter, ...bounds, root, algorithm: ALGORITHMS[algorithm] };
}

export function toTraversals(found: api.Traversal[]): Plain<pb.Traversals> {
  const traversals = found.map(({ doc, path, depth, hops }) => ({
    doc: toRecord(doc),
    traversalPath: path,
    depth: BigInt(depth),
    hops: BigInt(hops),
  }));
  return { traversals };
}

export function toMessage({ timeMs, ...fields }: api.Message): Plain<pb.Message> {
  return { ...fields, timestamp: toTimestamp(timeMs) };
}

export function fromRules({
  version,
  authorizers,
  constraints,
  indexes,
  triggers,
  labels,
}: pb.Rules): api.RulesInput {
  return {
    version,
    authorizers: authorizers?.authorizers,
    constraints: constraints?.constraints,
    indexes: indexes?.indexes,
    triggers: triggers?.triggers,
    labels: labels?.labels,
  };
}

export function toRules({
  version,
  authorizers,
  constraints,
  indexes,
  triggers,
  labels,
}: api.Rules): Plain<pb.Rules> {
  return {
    version,
    authorizers: { authorizers },
    constraints: { constraints },
    indexes: { indexes },
    triggers: { triggers },
    labels: { labels },
  };
}
