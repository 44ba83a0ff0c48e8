// A GraphStorage on disk, for graphs with string keys:
//
//   const storage = new LmdbGraphStorage("routes.lmdb");
//   const graph = new Graph({ directed: true, storage });
//
// Everything is in one ordered table, so a list is a range of keys:
//
//   ["counters"]                  the counts, and the next numbers to give out
//   ["vertex", number]            a vertex and its degrees; numbers rise, which keeps insertion order
//   ["vertex key", digest]        that vertex's number
//   ["edge", id]                  an edge
//   ["edge key", digest]          that edge's id
//   ["tail" | "head", number, id] the id of each edge at a vertex
//   ["pair", low, high, id]       the id of each edge between two vertices

import type { Edge, GraphStorage, Vertex } from "@lantern/core/graph";
import { open, type RootDatabase } from "lmdb";
import { createHash } from "node:crypto";
import { deserialize, serialize } from "node:v8";

type Key = (string | number)[];
type End = "tail" | "head";
type Counters = Record<"vertexCount" | "edgeCount" | "nextVertex" | "nextEdgeId", number>;
type VertexRow<V> = { vertex: Vertex<string, V> } & Record<End, number>;

const NO_COUNTS: Counters = { vertexCount: 0, edgeCount: 0, nextVertex: 0, nextEdgeId: 0 };

/** Values may be anything that `structuredClone` copies. A file serves one `Graph` at a time. */
export class LmdbGraphStorage<V = unknown, E = unknown> implements GraphStorage<string, V, E> {
  readonly #table: RootDatabase<Buffer, Key>;

  constructor(path: string) {
    this.#table = open({ path, encoding: "binary" });
  }

  close(): Promise<void> {
    return this.#table.close();
  }

  get vertexCount(): number {
    return this.#counters().vertexCount;
  }

  get edgeCount(): number {
    return this.#counters().edgeCount;
  }

  get nextEdgeId(): number {
    return this.#counters().nextEdgeId;
  }

  vertex(key: string): Vertex<string, V> | undefined {
    const number = this.#numberOf(key);
    return number === undefined ? undefined : this.#row(number).vertex;
  }

  vertices(): Iterable<Vertex<string, V>> {
    return this.#list(["vertex"], (row: VertexRow<V>) => row.vertex);
  }

  putVertex(vertex: Vertex<string, V>): void {
    this.#table.transactionSync(() => {
      const number = this.#ensureVertex(vertex.key);
      this.#put(["vertex", number], { ...this.#row(number), vertex });
    });
  }

  removeVertex(key: string): void {
    this.#table.transactionSync(() => {
      for (const end of ["tail", "head"] as const) {
        for (const edge of [...this.edgesAt(key, end)]) this.#link(edge, -1);
      }
      this.#table.removeSync(["vertex", this.#numberOf(key)!]);
      this.#table.removeSync(["vertex key", digest(key)]);
      this.#count({ vertexCount: this.vertexCount - 1 });
    });
  }

  edge(id: number): Edge<string, E> | undefined {
    return this.#get(["edge", id]);
  }

  edgeByKey(key: string): Edge<string, E> | undefined {
    const id = this.#get<number>(["edge key", digest(key)]);
    return id === undefined ? undefined : this.edge(id);
  }

  edges(): Iterable<Edge<string, E>> {
    return this.#list(["edge"], (edge: Edge<string, E>) => edge);
  }

  addEdge(edge: Edge<string, E>): void {
    this.#table.transactionSync(() => {
      this.#link(edge, 1);
      this.#count({ nextEdgeId: edge.id + 1 });
    });
  }

  replaceEdge(edge: Edge<string, E>): void {
    this.#put(["edge", edge.id], edge);
  }

  removeEdge(id: number): void {
    this.#table.transactionSync(() => this.#link(this.edge(id)!, -1));
  }

  edgesJoining(one: string, other: string): Iterable<Edge<string, E>> {
    const [first, second] = [this.#numberOf(one), this.#numberOf(other)];
    if (first === undefined || second === undefined) return [];
    return this.#list(pair(first, second), (id: number) => this.edge(id)!);
  }

  edgesAt(key: string, end: End): Iterable<Edge<string, E>> {
    return this.#list([end, this.#numberOf(key)!], (id: number) => this.edge(id)!);
  }

  countEdgesAt(key: string, end: End): number {
    return this.#row(this.#numberOf(key)!)[end];
  }

  /** Writes, or with -1 removes, an edge and every entry that points to it. */
  #link(edge: Edge<string, E>, change: 1 | -1): void {
    const ends = { tail: this.#ensureVertex(edge.tail), head: this.#ensureVertex(edge.head) };
    const entries: [Key, unknown][] = [
      [["edge", edge.id], edge],
      [[...pair(ends.tail, ends.head), edge.id], edge.id],
    ];
    if (edge.key !== undefined) entries.push([["edge key", digest(edge.key)], edge.id]);
    for (const end of ["tail", "head"] as const) {
      entries.push([[end, ends[end], edge.id], edge.id]);
      const row = this.#row(ends[end]);
      this.#put(["vertex", ends[end]], { ...row, [end]: row[end] + change });
    }
    for (const [key, value] of entries) {
      if (change === 1) this.#put(key, value);
      else this.#table.removeSync(key);
    }
    this.#count({ edgeCount: this.edgeCount + change });
  }

  #ensureVertex(key: string): number {
    const known = this.#numberOf(key);
    if (known !== undefined) return known;
    const { nextVertex, vertexCount } = this.#counters();
    this.#put(["vertex key", digest(key)], nextVertex);
    this.#put(["vertex", nextVertex], { vertex: { key, attributes: {} }, tail: 0, head: 0 });
    this.#count({ nextVertex: nextVertex + 1, vertexCount: vertexCount + 1 });
    return nextVertex;
  }

  #numberOf(key: string): number | undefined {
    return this.#get(["vertex key", digest(key)]);
  }

  #row(number: number): VertexRow<V> {
    return this.#get(["vertex", number])!;
  }

  #counters(): Counters {
    return this.#get(["counters"]) ?? NO_COUNTS;
  }

  #count(changes: Partial<Counters>): void {
    this.#put(["counters"], { ...this.#counters(), ...changes });
  }

  #get<T>(key: Key): T | undefined {
    const bytes = this.#table.get(key);
    return bytes && (deserialize(bytes) as T);
  }

  #put(key: Key, value: unknown): void {
    this.#table.putSync(key, serialize(value));
  }

  #list<Stored, Item>(prefix: Key, read: (stored: Stored) => Item): Iterable<Item> {
    const range = this.#table.getRange({
      start: [...prefix, 0],
      end: [...prefix, Number.MAX_VALUE],
    });
    return range.map(({ value }) => read(deserialize(value) as Stored));
  }
}

/** LMDB's keys hold under 2 kB and no NUL, and a graph's keys can be any text. */
function digest(key: string): string {
  return createHash("sha256").update(key, "utf16le").digest("base64");
}

function pair(one: number, other: number): Key {
  return ["pair", Math.min(one, other), Math.max(one, other)];
}
