import type { Subgraph } from "@lantern/core/internal/api";
import { edgeTable } from "./edges.js";
import { toJson } from "./json.js";
import type { Result } from "./result.js";
import { taggedValue, vertexJson } from "./vertices.js";

export function subgraphResult(subgraph: Subgraph): Result {
  const { vertices, edges } = subgraph;
  return {
    text: () => toJson(nestedByKey(subgraph), "\t"),
    json: () => ({ vertices: vertices.map(vertexJson), edges }),
    table: () => edgeTable(edges),
    picture: () => ({
      edges,
      seeds: vertices.filter(({ depth }) => depth === 0).map(({ key }) => key),
    }),
  };
}

/** Lantern v0.4's form. It has no place for labels, so edges between the same two keys add up. */
function nestedByKey({ vertices, edges }: Subgraph): object {
  const tails = new Map<string, Map<string, number>>();
  for (const { tail, head, weight } of edges) {
    const heads = tails.get(tail) ?? new Map<string, number>();
    tails.set(tail, heads.set(head, (heads.get(head) ?? 0) + weight));
  }
  return {
    vertices: byKey(vertices.map((vertex) => [vertex.key, { Value: taggedValue(vertex) }])),
    edges: byKey([...tails].map(([tail, heads]) => [tail, byKey([...heads])])),
  };
}

function byKey<T>(entries: [string, T][]): Map<string, T> {
  return new Map(entries.sort(([a], [b]) => (a < b ? -1 : 1)));
}
