// Edmonds' primal-dual algorithm for a heaviest matching, growing one tree at a time.
//
// Each node has a dual, never below 0. The duals of an edge's ends, and of the blossoms around both,
// add up to at least its weight; matched edges and blossom links are tight, with nothing to spare.
// The matching is heaviest once every free vertex has a dual of 0, so a search starts from each that
// has not. As its time passes, outer vertices' duals fall and inner ones' rise, and the outermost
// blossoms make up the difference. A dual is stored as of time 0, so passing time costs nothing.
// The next event is the earliest of:
//
// - grow:   an edge from an outer vertex to a matched node outside the tree becomes tight;
// - shrink: an edge between two outer nodes becomes tight, and closes a blossom;
// - expand: an inner blossom's dual reaches 0;
// - finish: an edge to a free node becomes tight, or an outer vertex's dual reaches 0.
//
// Nothing is tested for equality, so fractions need no tolerance; whole weights stay exact, as halves.
// A search costs only what it touches.

import { IndexHeap } from "../../collections/index-heap.js";
import { NONE, type IndexedGraph } from "../../graph/indexed-graph.js";
import { BlossomForest } from "./blossom-forest.js";

// A label is also the rate at which a vertex's dual changes. A blossom's changes at -2 times that.
const OUTER = -1;
const UNLABELLED = 0;
const INNER = 1;

/** The edges of a heaviest matching, in rising order. All weights must be positive. O(V³ log V). */
export function heaviestMatching(graph: IndexedGraph): number[] {
  const matcher = new Matcher(graph);
  for (const root of scattered(graph.vertexCount)) matcher.searchFrom(root);
  const halves = matcher.forest.mates.filter((half) => half % 2 === 0).sort();
  return Array.from(halves, (half) => half / 2);
}

/** A fixed shuffle. Taken in order, each vertex of a long path could rematch all before it. */
function scattered(count: number): Int32Array {
  const order = new Int32Array(count);
  for (let index = 0, state = 1; index < count; index++) {
    state = (state * 48271) % 0x7fffffff;
    const other = state % (index + 1);
    order[index] = order[other];
    order[other] = index;
  }
  return order;
}

class Matcher {
  readonly forest: BlossomForest;
  readonly #graph: IndexedGraph;
  readonly #duals: Float64Array;
  /** By node. A vertex has the label of its outermost blossom, and nested blossoms have none. */
  readonly #labels: Int8Array;
  /** By outermost node in the tree: the half by which it hangs from its parent. */
  readonly #entries: Int32Array;
  /** By vertex: the half from an outer vertex that will be tight first, or -1. */
  readonly #nearest: Int32Array;
  /** Grow events by vertex, expand events by blossom, and after those, shrink events by edge. */
  readonly #events: IndexHeap;
  readonly #finish = { time: Infinity, vertex: NONE, half: NONE };
  #now = 0;
  #touched: number[] = [];
  #unscanned: number[] = [];

  constructor(graph: IndexedGraph) {
    const nodeCount = 2 * graph.vertexCount;
    this.#graph = graph;
    this.forest = new BlossomForest(graph);
    this.#duals = new Float64Array(nodeCount);
    this.#labels = new Int8Array(nodeCount);
    this.#entries = new Int32Array(nodeCount);
    this.#nearest = new Int32Array(nodeCount).fill(NONE);
    this.#events = new IndexHeap(nodeCount + graph.edgeCount);
    for (let half = 0; half < 2 * graph.edgeCount; half++) {
      const vertex = this.forest.from(half);
      this.#duals[vertex] = Math.max(this.#duals[vertex], graph.weights[half >> 1] / 2);
    }
  }

  searchFrom(root: number): void {
    if (this.forest.mates[root] !== NONE || this.#duals[root] <= 0) return;
    this.#now = 0;
    this.#finish.time = Infinity;
    this.#hang(this.forest.tops[root], OUTER, NONE);
    for (;;) {
      while (this.#unscanned.length > 0) this.#scan(this.#unscanned.pop()!);
      const time = this.#events.leastPriority;
      if (this.#finish.time <= time) break;
      this.#now = Math.max(this.#now, time);
      this.#handle(this.#events.pop());
    }
    this.#now = Math.max(this.#now, this.#finish.time);
    this.#augment(this.#finish.vertex, this.#finish.half);
    for (const node of this.#touched) {
      this.#setLabel(node, UNLABELLED);
      this.#nearest[node] = NONE;
    }
    this.#touched = [];
    this.#events.clear();
  }

  /** An event may have lapsed since it was scheduled. */
  #handle(event: number): void {
    const { forest } = this;
    const half = 2 * (event - this.#labels.length);
    if (half >= 0) {
      if (forest.tops[forest.from(half)] !== forest.tops[forest.to(half)]) this.#shrink(half);
    } else if (forest.isBlossom(event)) {
      if (this.#labels[event] === INNER) this.#expand(event);
    } else if (this.#labels[event] === UNLABELLED) {
      const matched = forest.mates[forest.bases[forest.tops[event]]];
      this.#hang(forest.tops[event], INNER, this.#nearest[event]);
      this.#hang(forest.tops[forest.to(matched)], OUTER, matched);
    }
  }

  /** Schedules what a newly outer vertex can bring about. */
  #scan(vertex: number): void {
    const { offsets, targets, edges } = this.#graph.incident;
    const { tops } = this.forest;
    this.#offerFinish(this.#duals[vertex], vertex, NONE);
    for (let arc = offsets[vertex]; arc < offsets[vertex + 1]; arc++) {
      const other = targets[arc];
      if (tops[other] === tops[vertex]) continue;
      const half = 2 * edges[arc] + (this.#graph.tails[edges[arc]] === vertex ? 0 : 1);
      const nearest = this.#nearest[other];
      if (this.#labels[other] === OUTER) {
        const time = (this.#gap(half) + this.#duals[other]) / 2;
        if (time < this.#finish.time) this.#events.set(this.#labels.length + edges[arc], time);
      } else if (nearest === NONE || this.#gap(half) < this.#gap(nearest)) {
        if (nearest === NONE) this.#touched.push(other);
        this.#nearest[other] = half;
        if (this.#labels[other] === UNLABELLED) this.#scheduleGrowth(other);
      }
    }
  }

  /** What a half from an outer vertex has to spare at time 0, before its far end's dual is added. */
  #gap(half: number): number {
    return this.#duals[this.forest.from(half)] - this.#graph.weights[half >> 1];
  }

  #scheduleGrowth(vertex: number): void {
    const { mates, bases, tops } = this.forest;
    const half = this.#nearest[vertex];
    if (half === NONE) return;
    const time = this.#gap(half) + this.#duals[vertex];
    if (mates[bases[tops[vertex]]] !== NONE) this.#events.set(vertex, time);
    else this.#offerFinish(time, this.forest.from(half), half);
  }

  #offerFinish(time: number, vertex: number, half: number): void {
    if (time < this.#finish.time) Object.assign(this.#finish, { time, vertex, half });
  }

  /** Gives an outermost node its place in the tree, or with no label, takes it out. */
  #hang(node: number, label: number, entry: number): void {
    this.#entries[node] = entry;
    for (const vertex of this.forest.verticesOf(node)) {
      if (label === OUTER && this.#labels[vertex] !== OUTER) this.#unscanned.push(vertex);
      this.#setLabel(vertex, label);
      if (label === UNLABELLED) this.#scheduleGrowth(vertex);
    }
    if (!this.forest.isBlossom(node)) return;
    this.#setLabel(node, label);
    if (label === INNER) this.#events.set(node, this.#duals[node] / 2);
  }

  /** Restates the dual so that its value now is unchanged under its new rate. */
  #setLabel(node: number, label: number): void {
    const before = this.#labels[node];
    if (before === label) return;
    if (before === UNLABELLED) this.#touched.push(node);
    this.#duals[node] += (before - label) * (this.forest.isBlossom(node) ? -2 : 1) * this.#now;
    this.#labels[node] = label;
  }

  #shrink(half: number): void {
    const { forest } = this;
    const [near, far] = this.#climbToMeet(forest.from(half), forest.to(half));
    const down = near.reverse();
    const up = far.slice(0, -1);
    const children = down.concat(up);
    const links = [
      ...down.slice(1).map((node) => this.#entries[node]),
      half,
      ...up.map((node) => this.#entries[node] ^ 1),
    ];
    for (const child of children) if (forest.isBlossom(child)) this.#setLabel(child, UNLABELLED);
    const blossom = forest.wrap({ children, links });
    this.#duals[blossom] = 0;
    this.#hang(blossom, OUTER, this.#entries[children[0]]);
  }

  /** The nodes from each of two outer vertices up to the first that is above both. */
  #climbToMeet(one: number, other: number): number[][] {
    const { forest } = this;
    const trails = [[forest.tops[one]], [forest.tops[other]]];
    const seen = new Set(trails.flat());
    for (let side = 0; ; side ^= 1) {
      const entry = this.#entries[trails[side].at(-1)!];
      if (entry === NONE) continue;
      const parent = forest.tops[forest.from(entry)];
      trails[side].push(parent);
      if (seen.has(parent)) return trails.map((trail) => trail.slice(0, trail.indexOf(parent) + 1));
      seen.add(parent);
    }
  }

  /** The even way round, from where the tree enters to the base, stays in the tree. */
  #expand(blossom: number): void {
    const { forest } = this;
    let entry = this.#entries[blossom];
    this.#setLabel(blossom, UNLABELLED);
    const { children, links } = forest.unwrap(blossom);
    const start = children.indexOf(forest.tops[forest.to(entry)]);
    const forwards = start % 2 === 1;
    for (let index = start, label = INNER; ; label = -label) {
      this.#hang(children[index], label, entry);
      if (index === 0) break;
      entry = forwards ? links[index] : links[index - 1] ^ 1;
      index = forwards ? (index + 1) % children.length : index - 1;
    }
    for (const child of forwards ? children.slice(1, start) : children.slice(start + 1)) {
      this.#hang(child, UNLABELLED, NONE);
    }
  }

  /** Matches an outer vertex along `half`, or frees it, and flips the path from it to the root. */
  #augment(vertex: number, half: number): void {
    const { forest } = this;
    for (;;) {
      if (half !== NONE) forest.match(forest.to(half), half ^ 1);
      forest.match(vertex, half);
      const entry = this.#entries[forest.tops[vertex]];
      if (entry === NONE) return;
      half = this.#entries[forest.tops[forest.from(entry)]];
      vertex = forest.from(half);
    }
  }
}
