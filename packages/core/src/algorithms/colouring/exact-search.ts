// Decides whether k colours are enough. A vertex with fewer than k neighbours can always be coloured
// last, so such vertices are peeled off until a core is left. Each piece of the core is searched apart,
// most saturated vertex first. Unused colours are all alike, so only one of them is ever tried.

import { IndexHeap } from "../../collections/index-heap.js";
import { indexesWhere, keepEdges, NONE, type IndexedGraph } from "../../graph/indexed-graph.js";
import { groupByLabel, weakLabels } from "../component-labels.js";
import { colourCount, dsatur, urgency } from "./dsatur.js";

/** How many arcs are looked at between pauses: well under a millisecond's work. */
const ARCS_PER_PAUSE = 4096;

/** A long computation that pauses by yielding. */
export type Steps<Result> = Generator<void, Result>;

/** A colouring with at most `limit` colours, if one exists. No self-loops. Exponential at worst. */
export function* searchColouring(
  graph: IndexedGraph,
  limit: number,
): Steps<Int32Array | undefined> {
  const quick = dsatur(graph);
  if (colourCount(quick) <= limit) return quick;
  if (limit <= 2) return undefined;

  const { peeled, inCore } = peel(graph, limit);
  const { tails, heads } = graph;
  const inside = indexesWhere(graph.edgeCount, (e) => inCore[tails[e]] + inCore[heads[e]] === 2);
  const core = keepEdges(graph, inside);
  const search = new Backtracking(core, limit);
  for (const piece of groupByLabel(weakLabels(core), (vertex) => vertex)) {
    if (inCore[piece[0]] && !(yield* search.colour(piece))) return undefined;
  }
  const { colours } = search;
  const { offsets, targets } = graph.incident;
  for (const vertex of peeled.reverse()) {
    const taken = new Set(
      targets.slice(offsets[vertex], offsets[vertex + 1]).map((v) => colours[v]),
    );
    for (colours[vertex] = 0; taken.has(colours[vertex]);) colours[vertex]++;
  }
  return colours;
}

function peel(graph: IndexedGraph, limit: number): { peeled: number[]; inCore: Uint8Array } {
  const { offsets, targets } = graph.incident;
  const degrees = offsets.slice(1).map((end, vertex) => end - offsets[vertex]);
  const peeled = indexesWhere(graph.vertexCount, (vertex) => degrees[vertex] < limit);
  const inCore = new Uint8Array(graph.vertexCount).fill(1);
  for (const vertex of peeled) {
    inCore[vertex] = 0;
    for (let arc = offsets[vertex]; arc < offsets[vertex + 1]; arc++) {
      if (degrees[targets[arc]]-- === limit) peeled.push(targets[arc]);
    }
  }
  return { peeled, inCore };
}

class Backtracking {
  readonly colours: Int32Array;
  readonly #graph: IndexedGraph;
  readonly #limit: number;
  /** How many neighbours have each colour. A vertex has `limit` arcs or more, so it uses their slots. */
  readonly #beside: Int32Array;
  readonly #saturations: Int32Array;
  readonly #uncoloured: IndexHeap;
  #arcsSeen = 0;

  constructor(core: IndexedGraph, limit: number) {
    this.#graph = core;
    this.#limit = limit;
    this.colours = new Int32Array(core.vertexCount).fill(NONE);
    this.#beside = new Int32Array(2 * core.edgeCount);
    this.#saturations = new Int32Array(core.vertexCount);
    this.#uncoloured = new IndexHeap(core.vertexCount);
  }

  *colour(piece: number[]): Steps<boolean> {
    const { offsets } = this.#graph.incident;
    for (const vertex of piece) this.#enqueue(vertex);
    const trail = [{ vertex: this.#uncoloured.pop(), coloursInUse: 0 }];
    while (trail.length > 0) {
      const { vertex, coloursInUse } = trail[trail.length - 1];
      const end = Math.min(coloursInUse + 1, this.#limit);
      let colour = this.colours[vertex] + 1;
      if (colour > 0) this.#tellNeighbours(vertex, -1);
      while (colour < end && this.#beside[offsets[vertex] + colour] > 0) colour++;
      if (colour === end) {
        this.colours[vertex] = NONE;
        this.#enqueue(vertex);
        trail.pop();
      } else {
        this.colours[vertex] = colour;
        this.#tellNeighbours(vertex, 1);
        if (this.#uncoloured.size === 0) return true;
        const next = this.#uncoloured.pop();
        trail.push({ vertex: next, coloursInUse: Math.max(coloursInUse, colour + 1) });
      }
      if (this.#arcsSeen < ARCS_PER_PAUSE) continue;
      this.#arcsSeen = 0;
      yield;
    }
    return false;
  }

  #tellNeighbours(vertex: number, change: 1 | -1): void {
    const { offsets, targets } = this.#graph.incident;
    for (let arc = offsets[vertex]; arc < offsets[vertex + 1]; arc++, this.#arcsSeen++) {
      const next = targets[arc];
      const count = (this.#beside[offsets[next] + this.colours[vertex]] += change);
      if (count !== (change === 1 ? 1 : 0)) continue;
      this.#saturations[next] += change;
      if (this.#uncoloured.has(next)) this.#enqueue(next);
    }
  }

  #enqueue(vertex: number): void {
    this.#uncoloured.set(vertex, urgency(this.#graph.incident, vertex, this.#saturations[vertex]));
  }
}
