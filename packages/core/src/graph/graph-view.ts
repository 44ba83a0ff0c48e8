import type { Edge, Path } from "./elements.js";
import { missingVertex } from "./graph-error.js";
import type { IndexedGraph } from "./indexed-graph.js";

/** The method by which algorithms get a graph's view. A symbol keeps it out of the public API. */
export const VIEW = Symbol("view");

/** May have grown past the view's `vertexCount`; the rows before that never change. */
export interface ViewedVertices<K> {
  readonly keys: readonly K[];
  readonly rows: ReadonlyMap<K, number>;
}

/** A walk by indexes. */
export interface IndexPath {
  readonly vertices: readonly number[];
  readonly edges: readonly number[];
}

/** The edges whose `end` is a vertex, in edge order. */
export type EdgeLists = (vertex: number, end: "tail" | "head") => number[];

/** A graph at one moment: the indexed view, and the way between its indexes and users' keys. */
export class GraphView<K, E> {
  declare readonly indexed: IndexedGraph;
  declare readonly vertices: ViewedVertices<K>;
  declare readonly edge: (index: number) => Edge<K, E>;
  /** The storage's own lists. Unlike the rest of a view, they hold only until the next change. */
  declare readonly liveEdgeLists: EdgeLists | undefined;

  constructor(
    indexed: IndexedGraph,
    vertices: ViewedVertices<K>,
    edge: (index: number) => Edge<K, E>,
    liveEdgeLists?: EdgeLists,
  ) {
    this.indexed = indexed;
    this.vertices = vertices;
    this.edge = edge;
    this.liveEdgeLists = liveEdgeLists;
  }

  /** Throws NOT_FOUND for a key that the graph did not have. */
  indexOf(key: K): number {
    const index = this.vertices.rows.get(key);
    if (index === undefined || index >= this.indexed.vertexCount) throw missingVertex(key);
    return index;
  }

  key(index: number): K {
    return this.vertices.keys[index];
  }

  keys(indexes: ArrayLike<number>): K[] {
    const keys = new Array<K>(indexes.length);
    for (let i = 0; i < indexes.length; i++) keys[i] = this.key(indexes[i]);
    return keys;
  }

  edges(indexes: Iterable<number>): Edge<K, E>[] {
    return Array.from(indexes, (index) => this.edge(index));
  }

  path({ vertices, edges }: IndexPath, costs = this.indexed.weights): Path<K, E> {
    return {
      vertices: this.keys(vertices),
      edges: this.edges(edges),
      weight: edges.reduce((sum, edge) => sum + costs[edge], 0),
    };
  }
}

/** Pairs each vertex's key with its entry in a column. */
export function byKey<K, E>(view: GraphView<K, E>, column: ArrayLike<number>): Map<K, number> {
  const map = new Map<K, number>();
  for (let index = 0; index < column.length; index++) map.set(view.key(index), column[index]);
  return map;
}
