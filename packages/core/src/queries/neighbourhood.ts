import {
  Subgraph,
  type SubgraphEdge,
  type SubgraphVertex,
  toSubgraphVertex,
} from "../api/subgraph.js";
import type { GraphState } from "../store/graph-state.js";
import { UNLABELLED } from "../store/labels.js";
import type { StoredValue } from "../store/stored-value.js";
import { isWorthReadingAhead } from "./read-ahead.js";

/**
 * What `illuminate` found, in columns that the next query reuses and that point into the store, so
 * it must be read before the next query, write or sweep. Columns may be longer than their counts.
 */
export class Neighbourhood {
  vertexCount = 0;
  /** The store's row for each vertex, in the order reached. */
  readonly vertices: number[];
  readonly depths: number[] = [];

  edgeCount = 0;
  /** Positions among the vertices. */
  readonly tails: number[] = [];
  readonly heads: number[] = [];
  /** The scores. */
  readonly weights: number[] = [];
  /** The store's row for each edge. */
  readonly edges: number[] = [];
  readonly #graph: GraphState;

  constructor(graph: GraphState, vertices: number[]) {
    this.#graph = graph;
    this.vertices = vertices;
  }

  /** For a caller that is about to spell out every key, and would wait for each in turn. */
  readKeysAhead(): void {
    const graph = this.#graph;
    if (isWorthReadingAhead(graph)) graph.ports.readKeysAhead(this.vertices, 0, this.vertexCount);
  }

  keyAt(position: number): string {
    return this.#graph.ports.keyOf(this.vertices[position]);
  }

  valueAt(position: number): StoredValue {
    return this.#graph.ports.valueAt(this.vertices[position]) ?? null;
  }

  labelAt(row: number): string {
    const { labels, edges } = this.#graph;
    return labels.count === 0 ? "" : labels.nameOf(edges.labelOf(this.edges[row]));
  }

  /** The vertex's deadline, or `Infinity`. */
  vertexDeadlineAt(position: number): number {
    return this.#graph.ports.deadlineOf(this.vertices[position]);
  }

  /** Whether any edge has a label. */
  hasLabels(): boolean {
    const { labels, edges } = this.#graph;
    if (labels.count === 0) return false;
    for (let row = 0; row < this.edgeCount; row++) {
      if (edges.labelOf(this.edges[row]) !== UNLABELLED) return true;
    }
    return false;
  }

  toSubgraph(): Subgraph {
    const vertices = new Array<SubgraphVertex>(this.vertexCount);
    for (let position = 0; position < vertices.length; position++) {
      vertices[position] = toSubgraphVertex(
        this.keyAt(position),
        this.valueAt(position),
        this.depths[position],
      );
    }
    const edges = new Array<SubgraphEdge>(this.edgeCount);
    for (let row = 0; row < edges.length; row++) {
      const tail = vertices[this.tails[row]].key;
      const head = vertices[this.heads[row]].key;
      edges[row] = { tail, head, label: this.labelAt(row), weight: this.weights[row] };
    }
    return new Subgraph(vertices, edges);
  }
}
