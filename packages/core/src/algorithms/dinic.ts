// Dinic's algorithm. Each edge has two halves: 2·edge runs from its tail, and 2·edge + 1 from its head.
// A phase numbers the vertices by their distance from the source over halves with room left, then
// fills every shortest path. A bottleneck's room becomes exactly 0, so fractions need no tolerance.

import { NONE, type IndexedGraph } from "../graph/indexed-graph.js";

export interface IndexFlow {
  /** Infinity if some path has no limit, in which case the rest means nothing. */
  readonly value: number;
  /** By edge; negative where an undirected edge carries flow from head to tail. */
  readonly flows: Float64Array;
  /** By vertex; -1 for those beyond the minimum cut. */
  readonly levels: Int32Array;
}

/** A maximum flow between two different vertices. No capacity may be negative. O(V² · E). */
export function dinic(
  graph: IndexedGraph,
  source: number,
  sink: number,
  capacities: ArrayLike<number>,
): IndexFlow {
  const network = new Network(graph, capacities);
  let value = 0;
  while (value < Infinity && network.findLevels(source, sink)) value += network.fill(source, sink);
  return { value, flows: network.flows, levels: network.levels };
}

class Network {
  readonly flows: Float64Array;
  readonly levels: Int32Array;
  readonly #graph: IndexedGraph;
  readonly #room: Float64Array;
  /** The half that each arc crosses. */
  readonly #halves: Int32Array;

  constructor(graph: IndexedGraph, capacities: ArrayLike<number>) {
    const { targets, edges } = graph.incident;
    this.#graph = graph;
    this.flows = new Float64Array(graph.edgeCount);
    this.levels = new Int32Array(graph.vertexCount);
    this.#halves = edges.map(
      (edge, arc) => 2 * edge + (targets[arc] === graph.heads[edge] ? 0 : 1),
    );
    this.#room = new Float64Array(2 * graph.edgeCount).map((_, half) =>
      half % 2 === 0 || !graph.directed ? capacities[half >> 1] : 0,
    );
  }

  /** Returns whether the sink can still be reached. */
  findLevels(source: number, sink: number): boolean {
    const { offsets, targets } = this.#graph.incident;
    const levels = this.levels.fill(NONE);
    const queue = [source];
    levels[source] = 0;
    for (const vertex of queue) {
      for (let arc = offsets[vertex]; arc < offsets[vertex + 1]; arc++) {
        if (levels[targets[arc]] !== NONE || this.#room[this.#halves[arc]] === 0) continue;
        levels[targets[arc]] = levels[vertex] + 1;
        if (targets[arc] === sink) return true;
        queue.push(targets[arc]);
      }
    }
    return false;
  }

  /** Sends flow along shortest paths until none is left, and returns how much. */
  fill(source: number, sink: number): number {
    const { offsets, targets } = this.#graph.incident;
    const { levels } = this;
    const nextArcs = offsets.slice();
    const path: number[] = [];
    let total = 0;
    while (total < Infinity) {
      const vertex = path.length === 0 ? source : targets[path[path.length - 1]];
      const arc = nextArcs[vertex];
      if (vertex === sink) {
        total += this.#augment(path);
      } else if (arc === offsets[vertex + 1]) {
        if (path.pop() === undefined) break;
        levels[vertex] = NONE;
      } else if (levels[targets[arc]] === levels[vertex] + 1 && this.#room[this.#halves[arc]] > 0) {
        path.push(arc);
      } else {
        nextArcs[vertex]++;
      }
    }
    return total;
  }

  /** Fills a path of arcs, and shortens it to just before the first that is now full. */
  #augment(path: number[]): number {
    const room = this.#room;
    const halves = this.#halves;
    let narrowest = 0;
    for (let step = 1; step < path.length; step++) {
      if (room[halves[path[step]]] < room[halves[path[narrowest]]]) narrowest = step;
    }
    const amount = room[halves[path[narrowest]]];
    for (const arc of path) {
      const half = halves[arc];
      room[half] -= amount;
      room[half ^ 1] += amount;
      this.flows[half >> 1] += half % 2 === 0 ? amount : -amount;
    }
    path.length = narrowest;
    return amount;
  }
}
