import { checkItemCount, checkKey, checkLabel } from "../store/checks.js";
import type { GraphState } from "../store/graph-state.js";
import { exhausted } from "../store/limits.js";
import type { ScanVerticesRequest, VertexRecord, VertexRecordPage } from "../store/requests.js";
import { NONE } from "../store/rows.js";
import type { Store } from "../store/store.js";
import { decodeCursor, encodeCursor, pageSize } from "./paging.js";
import { WorkMeter } from "./work-meter.js";

export function getVertex(store: Store, key: string): VertexRecord | undefined {
  checkKey("key", key, store.limits);
  const vertex = store.graph.vertices.findLive(key, store.now());
  return vertex === NONE ? undefined : vertexRecord(store.graph, vertex);
}

/** The vertices that exist, in the order asked. */
export function getVertices(store: Store, keys: string[]): VertexRecord[] {
  const { graph, limits } = store;
  checkItemCount("keys", keys.length, limits);
  const timeMs = store.now();
  const records: VertexRecord[] = [];
  let bytes = 0;
  for (const key of keys) {
    checkKey("key", key, limits);
    const vertex = graph.vertices.findLive(key, timeMs);
    if (vertex === NONE) continue;
    bytes += graph.vertices.sizeOf(vertex);
    if (bytes > limits.maxAnswerBytes) {
      throw exhausted(limits, "maxAnswerBytes", "the vertices are too large for one answer");
    }
    records.push(vertexRecord(graph, vertex));
  }
  return records;
}

export function scanVertices(
  store: Store,
  { prefix, limit, cursor }: ScanVerticesRequest,
): VertexRecordPage {
  const { graph, limits } = store;
  checkLabel("prefix", prefix, limits);
  const size = pageSize(limit, limits.maxBatchItems);
  const [start] = decodeCursor("vertices", 1, cursor) ?? [prefix];
  const timeMs = store.now();
  const meter = new WorkMeter(store);
  const vertices: VertexRecord[] = [];
  let bytes = 0;
  for (const vertex of graph.vertices.order.from(start > prefix ? start : prefix)) {
    const key = graph.ports.keyOf(vertex);
    if (!key.startsWith(prefix)) break;
    const isLive = graph.ports.deadlineOf(vertex) > timeMs;
    if (isLive) bytes += graph.vertices.sizeOf(vertex);
    const isFull =
      vertices.length === size || (vertices.length > 0 && bytes > limits.maxAnswerBytes);
    if ((isLive && isFull) || meter.remaining === 0)
      return { vertices, cursor: encodeCursor("vertices", [key]) };
    meter.count(1);
    if (isLive) vertices.push(vertexRecord(graph, vertex));
  }
  return { vertices, cursor: "" };
}

export function vertexRecord({ ports }: GraphState, vertex: number): VertexRecord {
  const value = ports.valueAt(vertex);
  const deadline = ports.deadlineOf(vertex);
  return {
    key: ports.keyOf(vertex),
    value: value ?? null,
    expiresAtMs: deadline === Infinity ? undefined : deadline,
    implied: value === undefined,
  };
}
