import type { Subgraph, SubgraphEdge } from "@lantern/client";
import { edgeItem, idOf, type SceneVertex } from "../picture/scene.js";

/** Past this a picture is neither readable nor smooth. */
export const MAX_DRAWN_EDGES = 3000;

export interface Neighbourhood {
  vertices: SceneVertex[];
  edges: SubgraphEdge[];
  /** Edges were left out, the farthest first. */
  isCut: boolean;
}

/**
 * Joins the seed's subgraph and those of the expanded vertices, in order. An expansion counts only
 * while its vertex is in the picture. In a tree, it adds only the edges that lead somewhere new.
 */
export function joinNeighbourhood(
  around: Subgraph,
  expansions: readonly Subgraph[],
  isTree: boolean,
): Neighbourhood {
  const vertices = new Map<string, SceneVertex>();
  const edges = new Map<string, SubgraphEdge>();
  const [seed] = around.vertices;
  if (seed) vertices.set(seed.key, { ...seed, role: "seed" });
  let isCut = false;

  for (const part of [around, ...expansions]) {
    const root = vertices.get(part.vertices[0]?.key);
    if (root === undefined) continue;
    const found = new Map(part.vertices.map((vertex) => [vertex.key, vertex]));
    for (const edge of part.edges) {
      const id = idOf(edgeItem(edge));
      const newEnds = [edge.tail, edge.head].filter((key) => !vertices.has(key));
      if (edges.has(id) || (isTree && part !== around && newEnds.length === 0)) continue;
      isCut = edges.size === MAX_DRAWN_EDGES;
      if (isCut) break;
      edges.set(id, edge);
      for (const key of newEnds) {
        const { value, depth } = found.get(key)!;
        vertices.set(key, { key, value, depth: root.depth + depth });
      }
    }
    if (isCut) break;
  }
  const nearestFirst = [...vertices.values()].sort((a, b) => a.depth - b.depth);
  return { vertices: nearestFirst, edges: [...edges.values()], isCut };
}
