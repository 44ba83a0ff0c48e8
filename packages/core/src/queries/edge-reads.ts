import { checkEdgeKey, checkKey } from "../store/checks.js";
import type { GraphState } from "../store/graph-state.js";
import { IN, OUT, type Side, listOf } from "../store/port-table.js";
import type { DegreeRequest, EdgeKey, EdgeRecord } from "../store/requests.js";
import { NONE } from "../store/rows.js";
import type { Store } from "../store/store.js";
import { LabelFilter } from "./label-filter.js";
import { WorkMeter } from "./work-meter.js";

export function getEdge(store: Store, key: EdgeKey): EdgeRecord | undefined {
  checkEdgeKey(key, store.limits);
  const timeMs = store.now();
  const edge = store.graph.findLiveEdge(key, timeMs);
  return edge === NONE ? undefined : edgeRecord(store.graph, edge, timeMs);
}

/** Reads the lengths of the lists, and counts their edges only if something awaits the sweep. */
export function getDegree(
  store: Store,
  { key, labels }: DegreeRequest,
): { inDegree: number; outDegree: number } {
  const { graph } = store;
  checkKey("key", key, store.limits);
  const filter = new LabelFilter(store).choose(labels, "all");
  const timeMs = store.now();
  const vertex = graph.vertices.findLive(key, timeMs);
  if (vertex !== NONE) filter.findPorts(vertex);
  const meter = store.hasDue() ? new WorkMeter(store) : undefined;

  const degreeOn = (side: Side): number => {
    let degree = 0;
    for (const port of filter.ports) {
      const list = listOf(port, side);
      const count = graph.ports.countOf(list);
      degree += count;
      if (meter === undefined) continue;
      meter.spend(count);
      for (let position = 0; position < count; position++) {
        if (graph.follow(graph.lists.edgeAt(list, position), side, timeMs) === NONE) degree--;
      }
    }
    return degree;
  };
  return { inDegree: degreeOn(IN), outDegree: degreeOn(OUT) };
}

/** The edge must be live at `timeMs`. */
export function edgeRecord(
  { ports, edgeTable, edges, labels }: GraphState,
  edge: number,
  timeMs: number,
): EdgeRecord {
  const deadline = edges.deadlineOf(edge);
  return {
    tail: ports.keyOf(edgeTable.tailOf(edge)),
    head: ports.keyOf(edgeTable.headOf(edge)),
    label: labels.nameOf(edges.labelOf(edge)),
    weight: edges.weightOf(edge, timeMs),
    expiresAtMs: deadline === Infinity ? undefined : deadline,
  };
}
