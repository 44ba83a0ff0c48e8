import { quote } from "../quote.js";
import type { Edge, EdgeReference, ElementFilter, Vertex } from "./elements.js";
import { badArgument, edgeError, GraphError, missingVertex } from "./graph-error.js";
import { traitsOf, type GraphOptions, type GraphTraits } from "./graph-options.js";
import { VIEW, type GraphView } from "./graph-view.js";
import { degreeOf, edgesAround, otherEnd, type Direction } from "./incident-edges.js";
import { selectRecords } from "./records.js";
import type { GraphStorage } from "./storage/graph-storage.js";
import { copyStorage, MemoryStorage } from "./storage/memory-storage.js";

/**
 * The reading half of a `Graph`, and all that an algorithm needs. Lists are fresh arrays in the order
 * of insertion, so the graph may be changed while one is in use. In an undirected graph, "in" and
 * "out" both mean every edge. Costs are those of the default storage.
 */
export abstract class ReadonlyGraph<K = string, V = unknown, E = unknown> {
  declare name: string;
  declare readonly traits: GraphTraits;
  declare readonly keyOf: ((value: V) => K) | undefined;
  declare protected readonly storage: GraphStorage<K, V, E>;
  /** Kept between changes, so that algorithms share one index. */
  protected view: GraphView<K, E> | undefined;

  constructor(options: GraphOptions<K, V, E>) {
    this.traits = traitsOf(options);
    this.name = options.name ?? "";
    this.keyOf = options.keyOf;
    this.storage = options.storage ?? new MemoryStorage();
  }

  get directed(): boolean {
    return this.traits.directed;
  }

  get vertexCount(): number {
    return this.storage.vertexCount;
  }

  get edgeCount(): number {
    return this.storage.edgeCount;
  }

  /** O(1). */
  hasVertex(key: K): boolean {
    return this.storage.vertex(key) !== undefined;
  }

  /** O(1). */
  vertex(key: K): Vertex<K, V> | undefined {
    return this.storage.vertex(key);
  }

  /** All vertices, or those with a type and attributes. O(V). */
  vertices(filter?: ElementFilter): Vertex<K, V>[] {
    return selectRecords(this.storage.vertices(), filter);
  }

  /** The keys of `vertices(filter)`. O(V). */
  keys(filter?: ElementFilter): K[] {
    return this.vertices(filter).map((vertex) => vertex.key);
  }

  /** O(V). */
  vertexTypes(): string[] {
    return typesOf(this.storage.vertices());
  }

  /** O(1), plus one step for each parallel edge. */
  hasEdge(tail: K, head: K): boolean {
    return this.edge(tail, head) !== undefined;
  }

  /** The first edge from `tail` to `head`. O(1), plus one step for each parallel edge. */
  edge(tail: K, head: K): Edge<K, E> | undefined {
    for (const edge of this.storage.edgesJoining(tail, head)) {
      if (edge.tail === tail || !this.directed) return edge;
    }
    return undefined;
  }

  /** Every edge from `tail` to `head`. O(1) for each. */
  edgesBetween(tail: K, head: K): Edge<K, E>[] {
    const edges = [...this.storage.edgesJoining(tail, head)];
    return this.directed ? edges.filter((edge) => edge.tail === tail) : edges;
  }

  /** O(1). */
  edgeByKey(key: string): Edge<K, E> | undefined {
    return this.storage.edgeByKey(key);
  }

  /** The one edge that is meant, as it is now. Throws if there is none, or several. O(log E). */
  resolveEdge(reference: EdgeReference<K>): Edge<K, E> {
    if (typeof reference === "string") {
      const edge = this.edgeByKey(reference);
      if (edge) return edge;
      throw new GraphError("NOT_FOUND", `no edge has the key ${quote(reference)}`);
    }
    if (reference?.tail === undefined) throw badArgument("an edge", "a key or an edge", reference);
    const { id, tail, head } = reference;
    const edges = id === undefined ? this.edgesBetween(tail, head) : [this.storage.edge(id)];
    if (edges.length > 1) {
      throw edgeError("INVALID_ARGUMENT", reference, `is one of ${edges.length}; say which`);
    }
    const [edge] = edges;
    if (edge && (id === undefined || (edge.tail === tail && edge.head === head))) return edge;
    throw edgeError("NOT_FOUND", reference, "is not in the graph");
  }

  /** All edges, or those with a type and attributes. O(E). */
  edges(filter?: ElementFilter): Edge<K, E>[] {
    return selectRecords(this.storage.edges(), filter);
  }

  /** O(E). */
  edgeTypes(): string[] {
    return typesOf(this.storage.edges());
  }

  /** O(degree). */
  outEdges(key: K, filter?: ElementFilter): Edge<K, E>[] {
    return this.#edgesAround(key, "out", filter);
  }

  /** O(degree). */
  inEdges(key: K, filter?: ElementFilter): Edge<K, E>[] {
    return this.#edgesAround(key, "in", filter);
  }

  /** The edges that touch a vertex, each once. O(degree). */
  incidentEdges(key: K, filter?: ElementFilter): Edge<K, E>[] {
    return this.#edgesAround(key, "both", filter);
  }

  /** The other edges that share an end with this one. O(degree of its ends). */
  adjacentEdges(reference: EdgeReference<K>): Edge<K, E>[] {
    const { id, tail, head } = this.resolveEdge(reference);
    const atHead = this.incidentEdges(head).filter((e) => e.tail !== tail && e.head !== tail);
    return [...this.incidentEdges(tail), ...atHead].filter((edge) => edge.id !== id);
  }

  /** The vertices at the far end of `outEdges(key, filter)`, each once. O(degree). */
  outNeighbours(key: K, filter?: ElementFilter): K[] {
    return farEnds(this.outEdges(key, filter), key);
  }

  /** The vertices at the far end of `inEdges(key, filter)`, each once. O(degree). */
  inNeighbours(key: K, filter?: ElementFilter): K[] {
    return farEnds(this.inEdges(key, filter), key);
  }

  /** The vertices at the far end of `incidentEdges(key, filter)`, each once. O(degree). */
  neighbours(key: K, filter?: ElementFilter): K[] {
    return farEnds(this.incidentEdges(key, filter), key);
  }

  /** O(1). */
  outDegree(key: K): number {
    return degreeOf(this.storage, key, this.#facing(key, "out"));
  }

  /** O(1). */
  inDegree(key: K): number {
    return degreeOf(this.storage, key, this.#facing(key, "in"));
  }

  /** The number of edge ends at a vertex, so a self-loop counts twice. O(1). */
  degree(key: K): number {
    return degreeOf(this.storage, key, this.#facing(key, "both"));
  }

  /** The vertices that no edge enters. O(V). */
  sources(): K[] {
    return this.keys().filter((key) => this.inDegree(key) === 0);
  }

  /** The vertices that no edge leaves. O(V). */
  sinks(): K[] {
    return this.keys().filter((key) => this.outDegree(key) === 0);
  }

  [VIEW](): GraphView<K, E> {
    if (this.view) return this.view;
    const { storage } = this;
    const memory: MemoryStorage<K, V, E> =
      storage instanceof MemoryStorage ? storage : copyStorage(storage, new MemoryStorage());
    return (this.view = memory.view(this.directed));
  }

  protected existingVertex(key: K): Vertex<K, V> {
    const vertex = this.storage.vertex(key);
    if (vertex === undefined) throw missingVertex(key);
    return vertex;
  }

  #facing(key: K, direction: Direction): Direction {
    this.existingVertex(key);
    return this.directed ? direction : "both";
  }

  #edgesAround(key: K, direction: Direction, filter?: ElementFilter): Edge<K, E>[] {
    const edges = edgesAround(this.storage, key, this.#facing(key, direction));
    return filter === undefined ? edges : selectRecords(edges, filter);
  }
}

function typesOf(records: Iterable<{ type?: string }>): string[] {
  const types = new Set<string>();
  for (const { type } of records) if (type !== undefined) types.add(type);
  return [...types];
}

function farEnds<K>(edges: Edge<K>[], key: K): K[] {
  return [...new Set(edges.map((edge) => otherEnd(edge, key)))];
}
