/** Named facts about a vertex or an edge. They can be searched, and `toDot` draws with them. */
export type Attributes = Readonly<Record<string, unknown>>;

/** One of the two parts of a bipartite graph. */
export type Side = "left" | "right";

export interface VertexProperties<V = unknown> {
  /** Any data. It is held by reference. */
  readonly value?: V;
  readonly weight?: number;
  readonly type?: string;
  readonly attributes?: Attributes;
  /** Pins the vertex to one part of a bipartite graph. Without it, the edges decide. */
  readonly side?: Side;
}

/** A vertex as it was when it was read. To change it, call `updateVertex`. */
export interface Vertex<K = string, V = unknown> extends VertexProperties<V> {
  readonly key: K;
  readonly attributes: Attributes;
}

export interface EdgeProperties<E = unknown> {
  /** A name for the edge, unique in its graph. */
  readonly key?: string;
  /** A finite number. Default: 1. */
  readonly weight?: number;
  /** Any data. It is held by reference. */
  readonly value?: E;
  readonly type?: string;
  readonly attributes?: Attributes;
}

/** An edge as it was when it was read. An undirected edge keeps its ends in the order given. */
export interface Edge<K = string, E = unknown> extends EdgeProperties<E> {
  /** Given by the graph: it rises with each edge added, and is never used again. */
  readonly id: number;
  readonly tail: K;
  readonly head: K;
  readonly weight: number;
  readonly attributes: Attributes;
}

export interface VertexInput<K = string, V = unknown> extends VertexProperties<V> {
  readonly key: K;
}

export interface EdgeInput<K = string, E = unknown> extends EdgeProperties<E> {
  readonly tail: K;
  readonly head: K;
}

/** Names one edge: by its key, as an edge read earlier, or by its ends if no other shares them. */
export type EdgeReference<K = string> =
  string | { readonly tail: K; readonly head: K; readonly id?: number };

/** Picks the vertices or edges that have this type and all of these attributes. */
export interface ElementFilter {
  readonly type?: string;
  readonly attributes?: Attributes;
}

/** A walk along edges. In a cycle, the last edge leads back to the first vertex. */
export interface Path<K = string, E = unknown> {
  readonly vertices: K[];
  readonly edges: Edge<K, E>[];
  readonly weight: number;
}

export const NO_ATTRIBUTES: Attributes = Object.freeze({});
