import { Graph } from "../graph/graph.js";
import { type StoredValue, typeOfStored } from "../store/stored-value.js";
import type { Value, ValueType } from "./types.js";
import { fromStoredValue } from "./values.js";

export interface SubgraphVertex {
  key: string;
  value: Value;
  type: ValueType;
  /** Steps from the nearest seed. */
  depth: number;
}

export interface SubgraphEdge {
  tail: string;
  head: string;
  label: string;
  /** The score that the edge was chosen by: its weight, or with `tfidf` its TF-IDF. */
  weight: number;
}

/** What `illuminate` returns: a copy, which later writes do not change. */
export class Subgraph {
  /** In the order reached, seeds first. */
  readonly vertices: SubgraphVertex[];
  /** In the order found: by the vertex they were followed from, and then best first. */
  readonly edges: SubgraphEdge[];

  constructor(vertices: SubgraphVertex[], edges: SubgraphEdge[]) {
    this.vertices = vertices;
    this.edges = edges;
  }

  /**
   * A new directed `Graph`, for the algorithms of "@lantern/core/graph". Each vertex has its value,
   * and its `depth` as an attribute. An edge's label becomes its `type`. It is a multigraph, since
   * edges with different labels can join the same two vertices. O(V + E).
   */
  toGraph(): Graph<string, Value> {
    const graph = new Graph<string, Value>({ directed: true, multi: true });
    for (const { key, value, depth } of this.vertices) {
      graph.addVertex(key, { value, attributes: { depth } });
    }
    for (const { tail, head, label, weight } of this.edges) {
      graph.addEdge(tail, head, { weight, type: label === "" ? undefined : label });
    }
    return graph;
  }
}

export function toSubgraphVertex(key: string, value: StoredValue, depth: number): SubgraphVertex {
  if (value === null) return { key, value, type: "null", depth };
  return { key, value: fromStoredValue(value), type: typeOfStored(value), depth };
}
