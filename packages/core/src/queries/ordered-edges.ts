// A vertex's edges by far key, then label, then out before in, a run at a time.
//
// Lists are ranked by weight, so a run is usually selected from all of them, at the cost of the
// degree. For a hub that would make paging quadratic, so there it walks the keys of the whole graph
// in order and asks for an edge to each.
import type { GraphState } from "../store/graph-state.js";
import { IN, OUT, type Side, listOf } from "../store/port-table.js";
import { NONE } from "../store/rows.js";
import type { LabelFilter } from "./label-filter.js";
import type { WorkMeter } from "./work-meter.js";

export interface EdgePosition {
  far: string;
  label: string;
  side: Side;
}

export interface PlacedEdge extends EdgePosition {
  edge: number;
}

export interface EdgeRun {
  edges: PlacedEdge[];
  /** Where the next run starts, or `undefined` if there are no more edges. */
  next: EdgePosition | undefined;
}

export const FIRST_EDGE: EdgePosition = { far: "", label: "", side: OUT };

export function compareEdges(a: EdgePosition, b: EdgePosition): number {
  if (a.far !== b.far) return a.far < b.far ? -1 : 1;
  if (a.label !== b.label) return a.label < b.label ? -1 : 1;
  return a.side - b.side;
}

/** Asking for an edge costs about this many reads of a list item. */
const PROBE_COST = 4;

export class OrderedEdges {
  readonly #graph: GraphState;
  readonly #filter: LabelFilter;
  readonly #sides: readonly Side[];
  readonly #timeMs: number;
  readonly #meter: WorkMeter;

  constructor(
    graph: GraphState,
    filter: LabelFilter,
    sides: readonly Side[],
    timeMs: number,
    meter: WorkMeter,
  ) {
    this.#graph = graph;
    this.#filter = filter;
    this.#sides = sides;
    this.#timeMs = timeMs;
    this.#meter = meter;
  }

  /** Up to `count` live edges, from `start` on. Fewer, when the meter runs out. */
  run(vertex: number, start: EdgePosition, count: number): EdgeRun {
    const { ports, vertices } = this.#graph;
    const lists: number[] = [];
    let degree = 0;
    for (let index = this.#filter.findPorts(vertex) - 1; index >= 0; index--) {
      for (const side of this.#sides) {
        const list = listOf(this.#filter.ports[index], side);
        if (ports.countOf(list) > 0) lists.push(list);
        degree += ports.countOf(list);
      }
    }
    if (degree > this.#meter.remaining)
      return this.#probe(lists, start, count, this.#meter.remaining);

    const expectedProbes = ((count * vertices.count) / degree) * lists.length;
    if (expectedProbes * PROBE_COST < degree) {
      const affordable = Math.min(degree / PROBE_COST, this.#meter.remaining - degree);
      const run = this.#probe(lists, start, count, affordable);
      if (run.edges.length === count || run.next === undefined) return run;
    }
    this.#meter.count(degree);
    return this.#select(lists, start, count);
  }

  #select(lists: number[], start: EdgePosition, count: number): EdgeRun {
    const { ports, edgeTable } = this.#graph;
    const placed: PlacedEdge[] = [];
    let lastFar: string | undefined;
    for (const list of lists) {
      for (let position = ports.countOf(list) - 1; position >= 0; position--) {
        const edge = this.#graph.lists.edgeAt(list, position);
        const far = ports.keyOf(edgeTable.farOf(edge, (list & 1) as Side));
        if (far < start.far || (lastFar !== undefined && far > lastFar)) continue;
        this.#place(placed, edge, list, start);
        if (placed.length < 2 * (count + 1)) continue;
        placed.sort(compareEdges).length = count + 1;
        lastFar = placed[count].far;
      }
    }
    return cut(placed, count);
  }

  /** Always gets past one key, so that paging ends however small the limit is. */
  #probe(lists: number[], start: EdgePosition, count: number, affordable: number): EdgeRun {
    const { ports, vertices, edges } = this.#graph;
    const placed: PlacedEdge[] = [];
    let probes = 0;
    for (const far of vertices.order.from(start.far)) {
      if (placed.length > count) break;
      if (probes > 0 && probes + lists.length > affordable) {
        return { edges: placed.sort(compareEdges), next: { ...FIRST_EDGE, far: ports.keyOf(far) } };
      }
      for (const list of lists) {
        const near = list >>> 1;
        const farPort = vertices.findPort(far, ports.labelOf(near));
        if (farPort === NONE) continue;
        const edge =
          (list & 1) === OUT
            ? edges.adjacency.find(near, farPort)
            : edges.adjacency.find(farPort, near);
        if (edge !== NONE) this.#place(placed, edge, list, start);
      }
      probes += lists.length;
      this.#meter.count(lists.length);
    }
    return cut(placed, count);
  }

  #place(placed: PlacedEdge[], edge: number, list: number, start: EdgePosition): void {
    const { ports, labels } = this.#graph;
    const side = (list & 1) as Side;
    const far = this.#graph.follow(edge, side, this.#timeMs);
    // A self-loop is in both of a port's lists.
    const isRepeat = side === IN && this.#sides.length > 1 && far === ports.vertexOf(list >>> 1);
    if (far === NONE || isRepeat) return;
    const candidate = {
      far: ports.keyOf(far),
      label: labels.nameOf(ports.labelOf(list >>> 1)),
      side,
      edge,
    };
    if (compareEdges(candidate, start) >= 0) placed.push(candidate);
  }
}

function cut(placed: PlacedEdge[], count: number): EdgeRun {
  placed.sort(compareEdges);
  return { edges: placed.slice(0, count), next: placed[count] };
}
