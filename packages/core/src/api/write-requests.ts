// Turns the arguments of the write verbs into requests, alike for the embedded store and the client.
import type {
  EdgeKey,
  EdgeWrite,
  RenewEdgeRequest,
  RenewVertexRequest,
  VertexWrite,
} from "../store/requests.js";
import {
  eachItem,
  flag,
  invalid,
  optionalNumber,
  optionalText,
  optionalTimeMs,
  optionsOf,
  text,
} from "./arguments.js";
import { parseDuration } from "./duration.js";
import type {
  LabelOption,
  Lifetime,
  PutVertexOptions,
  RenewEdgeOptions,
  ValueInput,
  VertexInput,
  WriteEdgeOptions,
} from "./types.js";
import { toStoredValue } from "./values.js";

export function ttlMsOf({ ttl, ttlMs }: Lifetime): number | undefined {
  if (ttl === undefined) return optionalNumber("ttlMs", ttlMs);
  if (ttlMs !== undefined) throw invalid("give ttl or ttlMs, not both");
  if (typeof ttl === "number") {
    throw invalid(`ttl needs a unit: write "${String(ttl)}s" for seconds, or use ttlMs`);
  }
  return parseDuration(ttl, "ttl");
}

export function expiresAtMsOf({ expiresAt }: Lifetime): number | undefined {
  return expiresAt === null ? Infinity : optionalTimeMs("expiresAt", expiresAt);
}

/** An item's own lifetime, or failing that the one given for the whole call. */
export function lifetimeOf(item: Lifetime, shared: Lifetime): Lifetime {
  const hasOwn = item.ttl !== undefined || item.ttlMs !== undefined || item.expiresAt !== undefined;
  return hasOwn ? item : shared;
}

export function vertexWrite(key: string, value: ValueInput, given?: PutVertexOptions): VertexWrite {
  const options = optionsOf(given);
  return {
    key: text("key", key),
    value: toStoredValue(value, options.type),
    ttlMs: ttlMsOf(options),
    expiresAtMs: expiresAtMsOf(options),
    implied: false,
  };
}

export function vertexWrites(vertices: Iterable<VertexInput>, given?: Lifetime): VertexWrite[] {
  const shared = optionsOf(given);
  const writes: VertexWrite[] = [];
  eachItem("vertices", vertices, (vertex) => {
    const lifetime = lifetimeOf(vertex, shared);
    writes.push({
      key: text("key", vertex.key),
      value: toStoredValue(vertex.value ?? null, vertex.type),
      ttlMs: ttlMsOf(lifetime),
      expiresAtMs: expiresAtMsOf(lifetime),
      implied: flag("implied", vertex.implied),
    });
  });
  return writes;
}

export function renewVertexRequest(key: string, given?: Lifetime): RenewVertexRequest {
  const options = optionsOf(given);
  return { key: text("key", key), ttlMs: ttlMsOf(options), expiresAtMs: expiresAtMsOf(options) };
}

export function edgeKey(tail: string, head: string, options?: LabelOption): EdgeKey {
  return {
    tail: text("tail", tail),
    head: text("head", head),
    label: optionalText("label", optionsOf(options).label),
  };
}

export function edgeWrite(tail: string, head: string, given?: WriteEdgeOptions): EdgeWrite {
  const options = optionsOf(given);
  return {
    tail: text("tail", tail),
    head: text("head", head),
    label: optionalText("label", options.label),
    weight: optionalNumber("weight", options.weight),
    ttlMs: ttlMsOf(options),
    expiresAtMs: expiresAtMsOf(options),
    eventTimeMs: optionalTimeMs("eventTime", options.eventTime),
  };
}

export function renewEdgeRequest(
  tail: string,
  head: string,
  given?: RenewEdgeOptions,
): RenewEdgeRequest {
  const options = optionsOf(given);
  return {
    ...edgeKey(tail, head, options),
    ttlMs: ttlMsOf(options),
    expiresAtMs: expiresAtMsOf(options),
  };
}
