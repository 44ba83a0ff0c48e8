// A matching with its nested blossoms. Nodes below vertexCount are vertices; the rest are blossoms.
// A half is an edge with a direction: 2·edge runs from its tail, and `half ^ 1` is the way back.
// A blossom is an odd ring of children. The first holds the base, the only vertex that is not matched
// inside the blossom; link i runs from child i to the next, and the odd-numbered links are matched.

import { NONE, type IndexedGraph } from "../../graph/indexed-graph.js";

export interface Ring {
  children: number[];
  links: number[];
}

export class BlossomForest {
  /** By vertex: the half that leads to its mate, or -1. */
  readonly mates: Int32Array;
  /** By vertex: the outermost node that holds it. */
  readonly tops: Int32Array;
  /** By node: its base vertex. */
  readonly bases: Int32Array;
  readonly #graph: IndexedGraph;
  readonly #parents: Int32Array;
  readonly #rings: Ring[] = [];
  readonly #unused: number[] = [];

  constructor(graph: IndexedGraph) {
    this.#graph = graph;
    this.mates = new Int32Array(graph.vertexCount).fill(NONE);
    this.tops = this.mates.map((_, vertex) => vertex);
    this.#parents = new Int32Array(2 * graph.vertexCount).fill(NONE);
    this.bases = this.#parents.map((_, node) => node);
  }

  from(half: number): number {
    return half & 1 ? this.#graph.heads[half >> 1] : this.#graph.tails[half >> 1];
  }

  to(half: number): number {
    return this.from(half ^ 1);
  }

  isBlossom(node: number): boolean {
    return node >= this.#graph.vertexCount;
  }

  verticesOf(node: number): number[] {
    if (!this.isBlossom(node)) return [node];
    const vertices: number[] = [];
    for (const nodes = [node]; nodes.length > 0;) {
      for (const child of this.#ring(nodes.pop()!).children) {
        (this.isBlossom(child) ? nodes : vertices).push(child);
      }
    }
    return vertices;
  }

  /** Makes a blossom of outermost nodes, and returns it. */
  wrap(ring: Ring): number {
    const blossom = this.#unused.pop() ?? this.#graph.vertexCount + this.#rings.length;
    this.#rings[blossom - this.#graph.vertexCount] = ring;
    this.bases[blossom] = this.bases[ring.children[0]];
    for (const child of ring.children) this.#parents[child] = blossom;
    for (const vertex of this.verticesOf(blossom)) this.tops[vertex] = blossom;
    return blossom;
  }

  /** Dissolves an outermost blossom, and returns what it was made of. */
  unwrap(blossom: number): Ring {
    const ring = this.#ring(blossom);
    for (const child of ring.children) {
      this.#parents[child] = NONE;
      for (const vertex of this.verticesOf(child)) this.tops[vertex] = child;
    }
    this.#unused.push(blossom);
    return ring;
  }

  /** Matches `vertex` along `half`, or frees it, and rematches its blossoms to make it their base. */
  match(vertex: number, half: number): void {
    this.mates[vertex] = half;
    const pending: [node: number, base: number][] = [[this.tops[vertex], vertex]];
    for (const [node, base] of pending) {
      for (let child = base; child !== node; child = this.#parents[child]) {
        this.bases[this.#parents[child]] = base;
        this.#turn(this.#ring(this.#parents[child]), child, pending);
      }
    }
  }

  /** Brings a child to the front, by flipping the even stretch of links between it and the front. */
  #turn(ring: Ring, child: number, pending: [number, number][]): void {
    const { children, links } = ring;
    const position = children.indexOf(child);
    if (position === 0) return;
    const [first, end] = position % 2 === 0 ? [0, position] : [position + 1, links.length];
    for (let index = first; index < end; index += 2) {
      const link = links[index];
      this.mates[this.from(link)] = link;
      this.mates[this.to(link)] = link ^ 1;
      pending.push([children[index], this.from(link)]);
      pending.push([children[(index + 1) % children.length], this.to(link)]);
    }
    ring.children = children.slice(position).concat(children.slice(0, position));
    ring.links = links.slice(position).concat(links.slice(0, position));
  }

  #ring(blossom: number): Ring {
    return this.#rings[blossom - this.#graph.vertexCount];
  }
}
