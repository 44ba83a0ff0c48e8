import { quote } from "../quote.js";
import type {
  Edge,
  EdgeInput,
  EdgeProperties,
  EdgeReference,
  Vertex,
  VertexInput,
  VertexProperties,
} from "./elements.js";
import { edgeError, GraphError, vertexError } from "./graph-error.js";
import { traitsOf, type GraphOptions } from "./graph-options.js";
import { VIEW } from "./graph-view.js";
import { ReadonlyGraph } from "./readonly-graph.js";
import { edgeRecord, vertexRecord, withChanges } from "./records.js";
import { copyStorage } from "./storage/memory-storage.js";
import { AcyclicGuard } from "./traits/acyclic-guard.js";
import { BipartiteGuard } from "./traits/bipartite-guard.js";
import type { Guard } from "./traits/guard.js";
import { RootedGuard } from "./traits/rooted-guard.js";
import { cycleClosedBy } from "./traits/two-way-search.js";

/** Everything in a graph, as plain data. */
export interface GraphContents<K = string, V = unknown, E = unknown> {
  readonly vertices?: Iterable<VertexInput<K, V>>;
  readonly edges?: Iterable<EdgeInput<K, E>>;
}

type EdgeChanges<E> = Omit<EdgeProperties<E>, "key">;

/**
 * A mutable graph whose vertices have keys of type `K` and values of type `V`, and whose edges have
 * values of type `E`. Keys are compared as a Map compares them. A call that throws changes nothing.
 * Costs are amortised, and leave out the checks of traits.
 */
export class Graph<K = string, V = unknown, E = unknown> extends ReadonlyGraph<K, V, E> {
  readonly #guards: Guard<K>[] = [];
  readonly #rooted: RootedGuard<K> | undefined;
  readonly #acyclic: AcyclicGuard<K> | undefined;

  constructor(options: GraphOptions<K, V, E> = {}) {
    super(options);
    const { storage, traits } = this;
    if (traits.acyclic)
      this.#guards.push((this.#acyclic = new AcyclicGuard(storage, this[VIEW]())));
    if (traits.rooted) this.#guards.push((this.#rooted = new RootedGuard(storage, traits)));
    if (traits.bipartite) this.#guards.push(new BipartiteGuard(storage));
  }

  /**
   * Builds a graph from lists. Traits are checked on the whole, so the edges of a tree may come in any
   * order; its root is the first vertex. Edges that bring rising ids keep them. O(V + E).
   */
  static from<K = string, V = unknown, E = unknown>(
    contents: GraphContents<K, V, E>,
    options: GraphOptions<K, V, E> = {},
  ): Graph<K, V, E> {
    const { directed, multi, selfLoops, strict } = traitsOf(options);
    const draft = new Graph<K, V, E>({ directed, multi, selfLoops, strict, keyOf: options.keyOf });
    for (const vertex of contents.vertices ?? []) draft.addVertex(vertex.key, vertex);
    for (const edge of contents.edges ?? []) {
      const { id = 0 } = edge as Partial<Edge<K, E>>;
      const next = draft.storage.nextEdgeId;
      const isUsable = id > next && Number.isSafeInteger(2 * id) && Number.isInteger(id);
      draft.#insertEdge(edgeRecord(isUsable ? id : next, edge.tail, edge.head, edge));
    }
    const graph = new Graph({ ...options, storage: draft.storage });
    const { storage } = options;
    if (storage === undefined) return graph;
    if (storage.vertexCount > 0 || storage.nextEdgeId > 0) {
      throw new GraphError("FAILED_PRECONDITION", "the storage to be filled must be new");
    }
    return new Graph({ ...options, storage: copyStorage(draft.storage, storage) });
  }

  /** The vertex that reaches all others, if the graph is `rooted` and not empty. */
  get root(): K | undefined {
    return this.#rooted?.root;
  }

  /** Throws ALREADY_EXISTS if the key is taken. O(1). */
  addVertex(key: K, properties: VertexProperties<V> = {}): Vertex<K, V> {
    if (this.hasVertex(key)) throw vertexError("ALREADY_EXISTS", key, "is already in the graph");
    return this.putVertex(key, properties);
  }

  /** Adds a vertex that holds `value`, under the key that the graph's `keyOf` gives it. O(1). */
  addValue(value: V, properties: Omit<VertexProperties<V>, "value"> = {}): Vertex<K, V> {
    if (this.keyOf) return this.addVertex(this.keyOf(value), { ...properties, value });
    throw new GraphError("FAILED_PRECONDITION", "addValue needs a graph made with keyOf");
  }

  /** Adds a vertex, or replaces all of its properties and keeps its edges. O(1). */
  putVertex(key: K, properties: VertexProperties<V> = {}): Vertex<K, V> {
    const vertex = vertexRecord(key, properties);
    const ownKey = this.keyOf && vertex.value !== undefined ? this.keyOf(vertex.value) : key;
    if (ownKey !== key) {
      throw vertexError("INVALID_ARGUMENT", key, `cannot hold a value with key ${quote(ownKey)}`);
    }
    for (const guard of this.#guards) guard.checkVertex?.(vertex);
    this.storage.putVertex(vertex);
    // A view holds no vertex's properties, so only a new vertex outdates it.
    if (this.view?.indexed.vertexCount !== this.vertexCount) this.view = undefined;
    for (const guard of this.#guards) guard.vertexPut?.(vertex);
    return vertex;
  }

  /** Changes the properties and attributes given; `undefined` removes one. O(1). */
  updateVertex(key: K, changes: VertexProperties<V>): Vertex<K, V> {
    return this.putVertex(key, withChanges<VertexProperties<V>>(this.existingVertex(key), changes));
  }

  /** Removes a vertex and its edges. O(degree). */
  removeVertex(key: K): void {
    this.existingVertex(key);
    for (const guard of this.#guards) guard.checkVertexRemoval?.(key);
    this.storage.removeVertex(key);
    this.view = undefined;
    for (const guard of this.#guards) guard.vertexRemoved?.(key);
  }

  /**
   * Creates missing ends, unless the graph is `strict`. Throws ALREADY_EXISTS if the key is taken, or
   * if the ends are joined already and the graph is not `multi`. O(1).
   */
  addEdge(tail: K, head: K, properties: EdgeProperties<E> = {}): Edge<K, E> {
    return this.#insertEdge(edgeRecord(this.storage.nextEdgeId, tail, head, properties));
  }

  /** Adds an edge, or replaces the properties of the one with this key, or else these ends. O(1). */
  putEdge(tail: K, head: K, properties: EdgeProperties<E> = {}): Edge<K, E> {
    const edge = edgeRecord(this.storage.nextEdgeId, tail, head, properties);
    const same = this.edgesBetween(tail, head).filter(
      ({ key }) => edge.key === undefined || key === edge.key,
    );
    if (same.length === 0) return this.#insertEdge(edge);
    return this.#replaceEdge(same.length === 1 ? same[0] : this.resolveEdge({ tail, head }), edge);
  }

  /** Changes the properties and attributes given; `undefined` removes one. O(log E). */
  updateEdge(tail: K, head: K, changes: EdgeChanges<E>): Edge<K, E>;
  updateEdge(edge: EdgeReference<K>, changes: EdgeChanges<E>): Edge<K, E>;
  updateEdge(...args: [K, K, EdgeChanges<E>] | [EdgeReference<K>, EdgeChanges<E>]): Edge<K, E> {
    const edge = this.resolveEdge(args.length === 3 ? { tail: args[0], head: args[1] } : args[0]);
    const changed = withChanges<EdgeProperties<E>>(edge, args.length === 3 ? args[2] : args[1]);
    if (changed.key !== edge.key)
      throw edgeError("INVALID_ARGUMENT", edge, "cannot change its key");
    return this.#replaceEdge(edge, changed);
  }

  /** Removes one edge, and leaves its ends. O(log E). */
  removeEdge(tail: K, head: K): void;
  removeEdge(edge: EdgeReference<K>): void;
  removeEdge(...args: [K, K] | [EdgeReference<K>]): void {
    const edge = this.resolveEdge(args.length === 2 ? { tail: args[0], head: args[1] } : args[0]);
    for (const guard of this.#guards) guard.checkEdgeRemoval?.(edge);
    this.storage.removeEdge(edge.id);
    this.view = undefined;
    for (const guard of this.#guards) guard.edgeRemoved?.();
  }

  /**
   * Whether a new edge from `tail` to `head` would close a cycle. It searches from both ends, and stops
   * when either runs out: O(V + E) at worst, and mostly O(1) in a directed `acyclic` graph.
   */
  wouldCreateCycle(tail: K, head: K): boolean {
    if (this.#acyclic) return this.#acyclic.cycleClosedBy(tail, head) !== undefined;
    return cycleClosedBy(this.storage, this.directed, tail, head) !== undefined;
  }

  /** A copy in memory, with any options changed. Values are shared, and edges keep ids. O(V + E). */
  clone(options: GraphOptions<K, V, E> = {}): Graph<K, V, E> {
    const { storage } = this;
    return Graph.from(
      { vertices: storage.vertices(), edges: storage.edges() },
      this.#like(options),
    );
  }

  /** An empty graph in memory with this one's name, traits and key function, or those given. O(1). */
  emptyLike(options: GraphOptions<K, V, E> = {}): Graph<K, V, E> {
    return new Graph(this.#like(options));
  }

  #like(options: GraphOptions<K, V, E>): GraphOptions<K, V, E> {
    return { ...this.traits, name: this.name, keyOf: this.keyOf, ...options };
  }

  #insertEdge(edge: Edge<K, E>): Edge<K, E> {
    const { tail, head, key } = edge;
    const { strict, selfLoops, multi } = this.traits;
    if (strict) for (const end of [tail, head]) this.existingVertex(end);
    if (!selfLoops && tail === head) throw edgeError("FAILED_PRECONDITION", edge, "is a self-loop");
    if (key !== undefined && this.edgeByKey(key)) {
      throw edgeError("ALREADY_EXISTS", edge, `cannot take the key ${quote(key)}, which is in use`);
    }
    if (!multi && this.hasEdge(tail, head)) {
      throw edgeError("ALREADY_EXISTS", edge, "is already in the graph, which is not multi");
    }
    for (const guard of this.#guards) guard.checkEdge(edge);
    this.storage.addEdge(edge);
    this.view = undefined;
    for (const guard of this.#guards) guard.edgeAdded(edge);
    return edge;
  }

  #replaceEdge({ id, tail, head, key }: Edge<K, E>, properties: EdgeProperties<E>): Edge<K, E> {
    const edge = edgeRecord(id, tail, head, { ...properties, key });
    this.storage.replaceEdge(edge);
    this.view = undefined;
    return edge;
  }
}
