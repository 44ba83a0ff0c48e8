// Edmonds' blossom algorithm for a largest matching. From each free vertex it grows a tree of
// alternating paths: outer vertices lie an even number of edges from the root, and inner ones an odd
// number. An edge between two outer vertices closes an odd cycle, a blossom, all of whose vertices
// become outer and share its base. A tree that finds no free vertex can never help, and is spent.

import { NONE, type Adjacency, type IndexedGraph } from "../../graph/indexed-graph.js";
import { greedyMates } from "./greedy-mates.js";

const UNSEEN = 0;
const OUTER = 1;
const INNER = 2;
const SPENT = 3;

/** A largest matching of any graph, as each vertex's mate or -1. O(V³), and mostly near O(E). */
export function edmonds(graph: IndexedGraph): Int32Array {
  const mates = greedyMates(graph);
  const search = new AlternatingTree(graph.incident, mates);
  for (let root = 0; root < graph.vertexCount; root++) {
    if (mates[root] === NONE) search.augmentFrom(root);
  }
  return mates;
}

class AlternatingTree {
  readonly #adjacency: Adjacency;
  readonly #mates: Int32Array;
  readonly #labels: Uint8Array;
  /** The vertex across the unmatched edge by which an alternating path to the root goes on. */
  readonly #links: Int32Array;
  /** A union-find whose leaders are the bases of blossoms. */
  readonly #bases: Int32Array;
  readonly #visits: Float64Array;
  #visit = 0;
  #members: number[] = [];
  #outer: number[] = [];

  constructor(adjacency: Adjacency, mates: Int32Array) {
    this.#adjacency = adjacency;
    this.#mates = mates;
    this.#labels = new Uint8Array(mates.length);
    this.#links = new Int32Array(mates.length);
    this.#bases = new Int32Array(mates.length);
    this.#visits = new Float64Array(mates.length);
  }

  augmentFrom(root: number): void {
    this.#members = [];
    this.#outer = [];
    this.#enter(root, OUTER);
    const end = this.#grow();
    for (let vertex = end; vertex !== NONE;) {
      const mate = this.#links[vertex];
      const displaced = this.#mates[mate];
      this.#mates[vertex] = mate;
      this.#mates[mate] = vertex;
      vertex = displaced;
    }
    for (const vertex of this.#members) this.#labels[vertex] = end === NONE ? SPENT : UNSEEN;
  }

  /** Returns the free vertex at the end of an augmenting path, or -1. */
  #grow(): number {
    const { offsets, targets } = this.#adjacency;
    for (const vertex of this.#outer) {
      for (let arc = offsets[vertex]; arc < offsets[vertex + 1]; arc++) {
        const next = targets[arc];
        if (this.#labels[next] === UNSEEN) {
          this.#links[next] = vertex;
          if (this.#mates[next] === NONE) return next;
          this.#enter(next, INNER);
          this.#enter(this.#mates[next], OUTER);
        } else if (this.#labels[next] === OUTER && this.#base(next) !== this.#base(vertex)) {
          const base = this.#commonBase(vertex, next);
          const absorbed = [
            ...this.#relink(vertex, next, base),
            ...this.#relink(next, vertex, base),
          ];
          for (const member of absorbed) this.#bases[this.#base(member)] = base;
        }
      }
    }
    return NONE;
  }

  #enter(vertex: number, label: number): void {
    this.#labels[vertex] = label;
    this.#bases[vertex] = vertex;
    this.#members.push(vertex);
    if (label === OUTER) this.#outer.push(vertex);
  }

  #base(vertex: number): number {
    const bases = this.#bases;
    while (bases[vertex] !== vertex) vertex = bases[vertex] = bases[bases[vertex]];
    return vertex;
  }

  /** Climbs from both vertices in turn, so that the cost is the blossom's size and not the tree's. */
  #commonBase(one: number, other: number): number {
    const visit = ++this.#visit;
    for (; ; [one, other] = [other, one]) {
      if (one === NONE) continue;
      one = this.#base(one);
      if (this.#visits[one] === visit) return one;
      this.#visits[one] = visit;
      one = this.#mates[one] === NONE ? NONE : this.#links[this.#mates[one]];
    }
  }

  /** Lets paths go the other way round one side of a blossom, and returns that side's vertices. */
  #relink(vertex: number, across: number, base: number): number[] {
    const side: number[] = [];
    while (this.#base(vertex) !== base) {
      this.#links[vertex] = across;
      across = this.#mates[vertex];
      if (this.#labels[across] === INNER) this.#outer.push(across);
      this.#labels[across] = OUTER;
      side.push(vertex, across);
      vertex = this.#links[across];
    }
    return side;
  }
}
