import type { Edge, Vertex } from "../elements.js";

/**
 * Where a `Graph` keeps its vertices and edges. The graph does all the checking, and knows nothing
 * of direction here: an edge is stored from its tail to its head.
 *
 * - Each change to a graph is one call, which must happen entirely or throw and change nothing.
 * - Vertices are listed in the order they were added, and edges by rising id.
 * - The graph never changes the storage while it is reading a list.
 *
 * `storageContract`, from "@lantern/core/graph/storage-contract", tests an implementation.
 */
export interface GraphStorage<K = string, V = unknown, E = unknown> {
  readonly vertexCount: number;
  readonly edgeCount: number;
  /** One more than the greatest id ever added, even if that edge is gone; at first, 0. */
  readonly nextEdgeId: number;

  vertex(key: K): Vertex<K, V> | undefined;
  vertices(): Iterable<Vertex<K, V>>;
  /** Adds the vertex, or replaces its record while it keeps its place and its edges. */
  putVertex(vertex: Vertex<K, V>): void;
  /** Removes an existing vertex, and its edges with it. */
  removeVertex(key: K): void;

  edge(id: number): Edge<K, E> | undefined;
  edgeByKey(key: string): Edge<K, E> | undefined;
  edges(): Iterable<Edge<K, E>>;
  /** Adds an edge whose id is at least `nextEdgeId`, after its tail and head if they are missing. */
  addEdge(edge: Edge<K, E>): void;
  /** Replaces the record of an existing edge. Its id, ends and key are as they were. */
  replaceEdge(edge: Edge<K, E>): void;
  /** Removes an existing edge. */
  removeEdge(id: number): void;

  /** The edges that join two vertices, whichever is the tail. Either vertex may be missing. */
  edgesJoining(one: K, other: K): Iterable<Edge<K, E>>;
  /** The edges whose `end` is an existing vertex. */
  edgesAt(key: K, end: "tail" | "head"): Iterable<Edge<K, E>>;
  /** How many edges `edgesAt` would list. */
  countEdgesAt(key: K, end: "tail" | "head"): number;
}
