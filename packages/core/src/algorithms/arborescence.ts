// Chu-Liu/Edmonds in Tarjan's form. Each node takes its cheapest entering edge; when those edges close
// a cycle, the cycle becomes a new node, whose entering edges are priced by what they would save.
// Nodes below vertexCount are vertices and the rest are cycles, so a cycle outnumbers its members.
// Entering edges wait in skew heaps, which merge and reprice in logarithmic time.

import { NONE, type IndexedGraph } from "../graph/indexed-graph.js";

/**
 * The cheapest tree of edges leading from `root` to everything it reaches in a directed graph, as
 * each vertex's parent edge: -1 for the root and the unreached. Costs may be negative, and an edge
 * that costs Infinity is not crossed. O(E log V).
 */
export function minimumArborescence(
  graph: IndexedGraph,
  root: number,
  costs: ArrayLike<number>,
): Int32Array {
  const contraction = new Contraction(graph, root, costs);
  for (const vertex of contraction.reached) contraction.connect(vertex);
  return contraction.expand();
}

class Contraction {
  readonly reached: number[];
  readonly #graph: IndexedGraph;
  readonly #heaps: EdgeHeaps;
  /** By node: the heap of entering edges, and the edge taken from it. */
  readonly #entering: Int32Array;
  readonly #chosen: Int32Array;
  /** By node: the cycle that it became part of, and a union-find shortcut to the outermost one. */
  readonly #cycleOf: Int32Array;
  readonly #shortcut: Int32Array;
  /** By node: the vertex whose walk first met it. */
  readonly #walk: Int32Array;
  #nodeCount: number;

  constructor(graph: IndexedGraph, root: number, costs: ArrayLike<number>) {
    const room = 2 * graph.vertexCount;
    const memory = new Int32Array(5 * room).fill(NONE);
    this.#entering = memory.subarray(0, room);
    this.#chosen = memory.subarray(room, 2 * room);
    this.#cycleOf = memory.subarray(2 * room, 3 * room);
    this.#shortcut = memory.subarray(3 * room, 4 * room);
    this.#walk = memory.subarray(4 * room);
    this.#graph = graph;
    this.#nodeCount = graph.vertexCount;
    this.#heaps = new EdgeHeaps(graph.edgeCount);
    this.#walk[root] = root;
    this.reached = this.#gatherEdges(root, costs);
  }

  /** Walks cheapest edges backwards from `vertex` until they join what already hangs from the root. */
  connect(vertex: number): void {
    let node = this.#outermost(vertex);
    while (this.#walk[node] === NONE) {
      this.#walk[node] = vertex;
      node = this.#chooseEdge(node);
      if (this.#walk[node] === vertex) node = this.#contract(node);
    }
  }

  /** Opens the cycles from the outside in. An edge into a cycle replaces those chosen on its way. */
  expand(): Int32Array {
    const parentEdges = new Int32Array(this.#graph.vertexCount).fill(NONE);
    for (let node = this.#nodeCount - 1; node >= 0; node--) {
      const edge = this.#chosen[node];
      if (edge === NONE) continue;
      const head = this.#graph.heads[edge];
      parentEdges[head] = edge;
      for (let inner = head; inner !== node; inner = this.#cycleOf[inner]) {
        this.#chosen[inner] = NONE;
      }
    }
    return parentEdges;
  }

  #gatherEdges(root: number, costs: ArrayLike<number>): number[] {
    const { offsets, targets, edges } = this.#graph.outgoing;
    const reached = [root];
    for (const tail of reached) {
      for (let arc = offsets[tail]; arc < offsets[tail + 1]; arc++) {
        const head = targets[arc];
        const edge = edges[arc];
        if (head === root || head === tail || costs[edge] === Infinity) continue;
        if (this.#entering[head] === NONE) reached.push(head);
        this.#entering[head] = this.#heaps.insert(this.#entering[head], edge, costs[edge]);
      }
    }
    return reached;
  }

  /** Takes the cheapest edge into `node` from outside it, and returns the node that it comes from. */
  #chooseEdge(node: number): number {
    for (;;) {
      const edge = this.#entering[node];
      const from = this.#outermost(this.#graph.tails[edge]);
      this.#entering[node] = this.#heaps.removeTop(edge, from !== node);
      if (from !== node) {
        this.#chosen[node] = edge;
        return from;
      }
    }
  }

  #contract(start: number): number {
    const cycle = this.#nodeCount++;
    for (let node = start; node !== cycle;) {
      this.#entering[cycle] = this.#heaps.merge(this.#entering[cycle], this.#entering[node]);
      this.#cycleOf[node] = this.#shortcut[node] = cycle;
      node = this.#outermost(this.#graph.tails[this.#chosen[node]]);
    }
    return cycle;
  }

  #outermost(node: number): number {
    const shortcut = this.#shortcut;
    while (shortcut[node] !== NONE) {
      const above = shortcut[node];
      if (shortcut[above] !== NONE) shortcut[node] = shortcut[above];
      node = shortcut[node];
    }
    return node;
  }
}

/** Skew heaps of edges. A heap is named by its top edge; a cost is stored relative to its parent's. */
class EdgeHeaps {
  readonly #costs: Float64Array;
  readonly #left: Int32Array;
  readonly #right: Int32Array;

  constructor(edgeCount: number) {
    const memory = new ArrayBuffer(16 * edgeCount);
    this.#costs = new Float64Array(memory, 0, edgeCount);
    this.#left = new Int32Array(memory, 8 * edgeCount, edgeCount);
    this.#right = new Int32Array(memory, 12 * edgeCount, edgeCount);
  }

  insert(heap: number, edge: number, cost: number): number {
    this.#costs[edge] = cost;
    this.#left[edge] = this.#right[edge] = NONE;
    return this.merge(heap, edge);
  }

  /** With `discount`, the edges that remain become cheaper by the cost of the one removed. */
  removeTop(top: number, discount: boolean): number {
    const rest = this.merge(this.#left[top], this.#right[top]);
    if (rest !== NONE && !discount) this.#costs[rest] += this.#costs[top];
    return rest;
  }

  merge(one: number, other: number): number {
    if (one === NONE || other === NONE) return one === NONE ? other : one;
    const costs = this.#costs;
    let top = NONE;
    let parent = NONE;
    while (one !== NONE) {
      if (costs[other] < costs[one] || (costs[other] === costs[one] && other < one)) {
        const cheaper = other;
        other = one;
        one = cheaper;
      }
      if (parent === NONE) top = one;
      else this.#left[parent] = one;
      costs[other] -= costs[one];
      parent = one;
      one = this.#right[parent];
      this.#right[parent] = this.#left[parent];
    }
    this.#left[parent] = other;
    return top;
  }
}
