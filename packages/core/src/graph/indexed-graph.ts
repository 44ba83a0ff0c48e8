// The one view that every algorithm is written over. Vertices are 0 to vertexCount - 1, edge i is
// row i of the columns, and nothing in it ever changes. Adjacency is in compressed sparse rows, built
// on first use, so an algorithm pays only for the directions that it follows.

/** Stands for "no vertex" or "no edge" wherever an index is expected. */
export const NONE = -1;

/**
 * The arcs of vertex v are the positions from `offsets[v]` up to `offsets[v + 1]`, in edge order.
 * An arc crosses `edges[arc]` and arrives at `targets[arc]`.
 */
export interface Adjacency {
  readonly offsets: Int32Array;
  readonly targets: Int32Array;
  readonly edges: Int32Array;
}

/** Edges as columns of equal length. They are borrowed, not copied. */
export interface EdgeColumns {
  readonly vertexCount: number;
  readonly tails: ArrayLike<number>;
  readonly heads: ArrayLike<number>;
  readonly weights: ArrayLike<number>;
  readonly directed: boolean;
}

/** Columns viewed as a graph: O(1) to make, and O(V + E) for each direction when it is first used. */
export class IndexedGraph implements EdgeColumns {
  declare readonly vertexCount: number;
  declare readonly edgeCount: number;
  declare readonly tails: ArrayLike<number>;
  declare readonly heads: ArrayLike<number>;
  declare readonly weights: ArrayLike<number>;
  declare readonly directed: boolean;
  #outgoing: Adjacency | undefined;
  #incoming: Adjacency | undefined;
  #incident: Adjacency | undefined;
  #firstNegativeEdge: number | undefined;

  constructor(columns: EdgeColumns) {
    this.vertexCount = columns.vertexCount;
    this.edgeCount = columns.tails.length;
    this.tails = columns.tails;
    this.heads = columns.heads;
    this.weights = columns.weights;
    this.directed = columns.directed;
  }

  /** The edges that can be followed from each vertex. */
  get outgoing(): Adjacency {
    if (!this.directed) return this.incident;
    return (this.#outgoing ??= groupArcs(this.vertexCount, this.tails, this.heads, false));
  }

  /** The edges that can be followed to each vertex; an arc's target is where the edge came from. */
  get incoming(): Adjacency {
    if (!this.directed) return this.incident;
    return (this.#incoming ??= groupArcs(this.vertexCount, this.heads, this.tails, false));
  }

  /** The edges that touch each vertex, whatever their direction. A self-loop is listed once. */
  get incident(): Adjacency {
    return (this.#incident ??= groupArcs(this.vertexCount, this.tails, this.heads, true));
  }

  /** The first edge whose weight is below zero, or -1. */
  get firstNegativeEdge(): number {
    return (this.#firstNegativeEdge ??= firstNegative(this.weights));
  }

  /** The end of `edge` that is not `vertex`, or `vertex` itself for a self-loop. */
  opposite(edge: number, vertex: number): number {
    return this.tails[edge] ^ this.heads[edge] ^ vertex;
  }
}

export function firstNegative(column: ArrayLike<number>): number {
  for (let row = 0; row < column.length; row++) if (column[row] < 0) return row;
  return NONE;
}

/** The same vertices with only some of the edges: edge i of the result is `edges[i]`. O(edges). */
export function keepEdges(graph: IndexedGraph, edges: readonly number[]): IndexedGraph {
  return new IndexedGraph({
    ...graph,
    tails: edges.map((edge) => graph.tails[edge]),
    heads: edges.map((edge) => graph.heads[edge]),
    weights: edges.map((edge) => graph.weights[edge]),
  });
}

/** The integers below `count` that pass a test. */
export function indexesWhere(count: number, test: (index: number) => boolean): number[] {
  const indexes: number[] = [];
  for (let index = 0; index < count; index++) if (test(index)) indexes.push(index);
  return indexes;
}

/** A counting sort of the edges by `from`, and by `to` as well when they run both ways. */
function groupArcs(
  vertexCount: number,
  from: ArrayLike<number>,
  to: ArrayLike<number>,
  bothWays: boolean,
): Adjacency {
  const edgeCount = from.length;
  const room = bothWays ? 2 * edgeCount : edgeCount;
  // One allocation: on a small graph, allocating costs more than sorting.
  const memory = new Int32Array(vertexCount + 1 + 2 * room);
  const offsets = memory.subarray(0, vertexCount + 1);
  const targets = memory.subarray(vertexCount + 1, vertexCount + 1 + room);
  const edges = memory.subarray(vertexCount + 1 + room);

  for (let edge = 0; edge < edgeCount; edge++) {
    offsets[from[edge]]++;
    if (bothWays && from[edge] !== to[edge]) offsets[to[edge]]++;
  }
  for (let vertex = 0; vertex < vertexCount; vertex++) offsets[vertex + 1] += offsets[vertex];
  // Filling from the back turns each vertex's end into its start, and keeps edge order.
  for (let edge = edgeCount - 1; edge >= 0; edge--) {
    const arc = --offsets[from[edge]];
    targets[arc] = to[edge];
    edges[arc] = edge;
    if (bothWays && from[edge] !== to[edge]) {
      const back = --offsets[to[edge]];
      targets[back] = from[edge];
      edges[back] = edge;
    }
  }
  return { offsets, targets, edges };
}
