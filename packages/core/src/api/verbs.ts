import type { QueryVerbs } from "./query-verbs.js";
import type { Subgraph } from "./subgraph.js";
import type {
  Degree,
  Duration,
  Edge,
  EdgeInput,
  EdgePage,
  HalfLife,
  IlluminateOptions,
  LabelOption,
  LabelsOption,
  Lifetime,
  ListEdgesOptions,
  PutVertexOptions,
  RenewEdgeOptions,
  ScanEdgesOptions,
  ScanVerticesOptions,
  Stats,
  ValueInput,
  Vertex,
  VertexInput,
  VertexPage,
  WriteEdgeOptions,
} from "./types.js";

/** The answer itself from the embedded store, and a promise of it from the client. */
export type Answer<T, Remote extends boolean> = Remote extends true ? Promise<T> : T;

/**
 * The verbs that the embedded store and the client share. `put` replaces, `add` accumulates and
 * `delete` removes. `Call` is what every verb accepts beside its own options.
 */
export interface Verbs<Remote extends boolean, Call = object> extends QueryVerbs<Remote, Call> {
  getVertex(key: string, options?: Call): Answer<Vertex | undefined, Remote>;

  /** One answer for each key, in the same order. */
  getVertices(keys: readonly string[], options?: Call): Answer<(Vertex | undefined)[], Remote>;

  /** Replaces the value and the deadline, and keeps the edges. A deadline in the past deletes. */
  putVertex(
    key: string,
    value: ValueInput,
    options?: PutVertexOptions & Call,
  ): Answer<void, Remote>;

  /** Puts only if `getVertex` would find nothing, and says whether it did. */
  putVertexIfAbsent(
    key: string,
    value: ValueInput,
    options?: PutVertexOptions & Call,
  ): Answer<boolean, Remote>;

  /** Writes all or none. The options apply to vertices with no lifetime of their own. */
  putVertices(vertices: Iterable<VertexInput>, options?: Lifetime & Call): Answer<void, Remote>;

  /** Sets a new deadline, which edge writes no longer extend. False if there is no such vertex. */
  renewVertex(key: string, options?: Lifetime & Call): Answer<boolean, Remote>;

  /** Deletes the vertex and its edges in both directions. False if there was no such vertex. */
  deleteVertex(key: string, options?: Call): Answer<boolean, Remote>;

  /** Says how many of them existed. */
  deleteVertices(keys: readonly string[], options?: Call): Answer<number, Remote>;

  /** One page of vertices, in key order. */
  scanVertices(options?: ScanVerticesOptions & Call): Answer<VertexPage, Remote>;

  getEdge(
    tail: string,
    head: string,
    options?: LabelOption & Call,
  ): Answer<Edge | undefined, Remote>;

  /** Adds a contribution with its own deadline, creates missing endpoints, and gives the new weight. */
  addEdge(tail: string, head: string, options?: WriteEdgeOptions & Call): Answer<number, Remote>;

  /** Replaces all of an edge's contributions with one. A deadline in the past deletes. */
  putEdge(tail: string, head: string, options?: WriteEdgeOptions & Call): Answer<void, Remote>;

  /** Adds all or none. The options stand in for what an edge leaves out. */
  addEdges(edges: Iterable<EdgeInput>, options?: WriteEdgeOptions & Call): Answer<void, Remote>;

  /** Puts all or none. The options stand in for what an edge leaves out. */
  putEdges(edges: Iterable<EdgeInput>, options?: WriteEdgeOptions & Call): Answer<void, Remote>;

  /** Gives all live contributions one new deadline. False if there is no such edge. */
  renewEdge(tail: string, head: string, options?: RenewEdgeOptions & Call): Answer<boolean, Remote>;

  /** False if there was no such edge. */
  deleteEdge(tail: string, head: string, options?: LabelOption & Call): Answer<boolean, Remote>;

  /** One page of a vertex's edges, by the key at the other end and then by label. */
  listEdges(key: string, options?: ListEdgesOptions & Call): Answer<EdgePage, Remote>;

  /** One page of all edges, by tail, head and label. */
  scanEdges(options?: ScanEdgesOptions & Call): Answer<EdgePage, Remote>;

  /** How many live edges enter and leave a vertex; 0 and 0 if there is no such vertex. */
  degree(key: string, options?: LabelsOption & Call): Answer<Degree, Remote>;

  /**
   * From now on, the weights of this label's edges halve with each half-life, those already there
   * included. `"never"` stops the fading. The label `""` stands for edges without one.
   */
  setHalfLife(label: string, halfLife: Duration, options?: Call): Answer<void, Remote>;

  /** The labels that have a half-life, in order. */
  halfLives(options?: Call): Answer<HalfLife[], Remote>;

  /** The neighbourhood of the seeds: from each vertex within `step` steps, its `k` best edges. */
  illuminate(
    seeds: string | readonly string[],
    options?: IlluminateOptions & Call,
  ): Answer<Subgraph, Remote>;

  stats(options?: Call): Answer<Stats, Remote>;
}
