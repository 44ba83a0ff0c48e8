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
}

export function toSubgraphVertex(key: string, value: StoredValue, depth: number): SubgraphVertex {
  if (value === null) return { key, value, type: "null", depth };
  return { key, value: fromStoredValue(value), type: typeOfStored(value), depth };
}
