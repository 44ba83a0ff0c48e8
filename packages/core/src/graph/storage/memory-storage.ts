// The default storage: two tables of columns, with no object for an edge or a vertex.
//
// - Rows are only appended. A removal marks its row, and the tables are copied without marked rows
//   once those are the majority, which keeps insertion order and makes removal O(1) amortised.
// - A view borrows the vertices' keys and the edges' columns. Appending, and marking an edge, leave
//   those as they were; a change that would not first swaps in a copy, so a view never changes.

import type { Edge, Vertex } from "../elements.js";
import { GraphError } from "../graph-error.js";
import { GraphView } from "../graph-view.js";
import { IndexedGraph } from "../indexed-graph.js";
import { EdgeTable } from "./edge-table.js";
import type { GraphStorage } from "./graph-storage.js";
import { VertexTable } from "./vertex-table.js";

/** The most entries that a Map holds, and so the most vertices, and the most edges with keys. */
const MAX_KEYS = 2 ** 24;
/** Keeps every column, and the arcs of an undirected view, well inside what an array can hold. */
export const MAX_EDGES = 2 ** 26;
/** Below this many removed rows, copying the tables would cost more than it frees. */
const MIN_WASTED_ROWS = 32;

export class MemoryStorage<K, V, E> implements GraphStorage<K, V, E> {
  nextEdgeId = 0;
  #vertices = new VertexTable<K, V>();
  #edges = new EdgeTable<K, E>();
  #verticesLent = false;
  #edgesLent = false;

  get vertexCount(): number {
    return this.#vertices.rows.size;
  }

  get edgeCount(): number {
    return this.#edges.rowCount - this.#edges.removedCount;
  }

  vertex(key: K): Vertex<K, V> | undefined {
    const row = this.#vertices.rows.get(key);
    return row === undefined ? undefined : this.#vertices.record(row);
  }

  *vertices(): Iterable<Vertex<K, V>> {
    for (const row of this.#vertices.rows.values()) yield this.#vertices.record(row);
  }

  putVertex(vertex: Vertex<K, V>): void {
    if (!this.#vertices.rows.has(vertex.key)) this.#makeRoom([vertex.key]);
    this.#vertices.details.write(this.#vertices.intern(vertex.key), vertex);
  }

  removeVertex(key: K): void {
    if (this.#verticesLent) this.#compact();
    const vertex = this.#vertices.rows.get(key)!;
    for (const row of this.#edges.rowsAt(vertex, "tail")) this.#removeRow(row);
    for (const row of this.#edges.rowsAt(vertex, "head")) this.#removeRow(row);
    this.#vertices.rows.delete(key);
    this.#tidy();
  }

  edge(id: number): Edge<K, E> | undefined {
    const row = this.#edges.rowOf(id);
    return row === undefined ? undefined : this.#record(row);
  }

  edgeByKey(key: string): Edge<K, E> | undefined {
    const row = this.#edges.rowsByKey.get(key);
    return row === undefined ? undefined : this.#record(row);
  }

  *edges(): Iterable<Edge<K, E>> {
    for (let row = 0; row < this.#edges.rowCount; row++) {
      if (!this.#edges.removed[row]) yield this.#record(row);
    }
  }

  addEdge(edge: Edge<K, E>): void {
    if (this.#vertices.keys.length + 2 > MAX_KEYS || this.#edges.rowCount >= MAX_KEYS) {
      this.#makeRoom([edge.tail, edge.head], edge);
    }
    const vertices = this.#vertices;
    const tail = vertices.intern(edge.tail);
    const head = vertices.intern(edge.head);
    this.#edges.details.write(this.#edges.append(edge.id, tail, head, edge.weight, edge.key), edge);
    vertices.degrees.tail[tail]++;
    vertices.degrees.head[head]++;
    this.nextEdgeId = edge.id + 1;
  }

  replaceEdge(edge: Edge<K, E>): void {
    if (this.#edgesLent) this.#compactEdges();
    const row = this.#edges.rowOf(edge.id)!;
    this.#edges.weights[row] = edge.weight;
    this.#edges.details.write(row, edge);
  }

  removeEdge(id: number): void {
    this.#removeRow(this.#edges.rowOf(id)!);
    this.#tidy();
  }

  edgesJoining(one: K, other: K): Edge<K, E>[] {
    const first = this.#vertices.rows.get(one);
    const second = this.#vertices.rows.get(other);
    if (first === undefined || second === undefined) return [];
    return this.#edges.rowsJoining(first, second).map((row) => this.#record(row));
  }

  edgesAt(key: K, end: "tail" | "head"): Edge<K, E>[] {
    return this.#edges.rowsAt(this.#vertices.rows.get(key)!, end).map((row) => this.#record(row));
  }

  countEdgesAt(key: K, end: "tail" | "head"): number {
    return this.#vertices.degrees[end][this.#vertices.rows.get(key)!];
  }

  /** The graph as it is now. O(1), unless something was removed since the last one. */
  view(directed: boolean): GraphView<K, E> {
    if (this.#vertices.keys.length > this.vertexCount) this.#compact();
    else if (this.#edges.removedCount > 0) this.#compactEdges();
    this.#verticesLent = this.#edgesLent = true;
    const vertices = this.#vertices;
    const edges = this.#edges;
    const indexed = new IndexedGraph({
      vertexCount: vertices.keys.length,
      tails: edges.tails.subarray(0, edges.rowCount),
      heads: edges.heads.subarray(0, edges.rowCount),
      weights: edges.weights.subarray(0, edges.rowCount),
      directed,
    });
    return new GraphView(
      indexed,
      vertices,
      (row) => edges.record(row, vertices.keys),
      (vertex, end) => edges.rowsAt(vertex, end),
    );
  }

  #record(row: number): Edge<K, E> {
    return this.#edges.record(row, this.#vertices.keys);
  }

  #removeRow(row: number): void {
    this.#edges.remove(row);
    this.#vertices.degrees.tail[this.#edges.tails[row]]--;
    this.#vertices.degrees.head[this.#edges.heads[row]]--;
  }

  #tidy(): void {
    const wasted = this.#vertices.keys.length - this.vertexCount + this.#edges.removedCount;
    if (wasted > this.vertexCount + this.edgeCount + MIN_WASTED_ROWS) this.#compact();
  }

  #compact(): void {
    const [vertices, moved] = this.#vertices.compacted();
    this.#compactEdges(moved);
    this.#vertices = vertices;
    this.#verticesLent = false;
  }

  #compactEdges(moved?: Int32Array): void {
    this.#edges = this.#edges.compacted(moved);
    this.#edgesLent = false;
  }

  #makeRoom(keys: K[], edge?: Edge<K, E>): void {
    const added = new Set(keys.filter((key) => !this.#vertices.rows.has(key))).size;
    const fits = (): boolean =>
      this.#vertices.keys.length + added <= MAX_KEYS &&
      (edge === undefined || this.#edges.rowCount < MAX_EDGES) &&
      (edge?.key === undefined || this.#edges.keyCount < MAX_KEYS);
    if (fits()) return;
    this.#compact();
    if (fits()) return;
    throw new GraphError(
      "RESOURCE_EXHAUSTED",
      `a graph holds at most ${MAX_KEYS} vertices and ${MAX_EDGES} edges, ${MAX_KEYS} of them with keys`,
    );
  }
}

/** Copies everything, ids included, into an empty storage. */
export function copyStorage<K, V, E, Target extends GraphStorage<K, V, E>>(
  from: GraphStorage<K, V, E>,
  to: Target,
): Target {
  for (const vertex of from.vertices()) to.putVertex(vertex);
  for (const edge of from.edges()) to.addEdge(edge);
  return to;
}
