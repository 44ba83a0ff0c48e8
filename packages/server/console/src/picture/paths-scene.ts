import type { Path, SubgraphEdge } from "@lantern/client";
import { db } from "../data/server.js";
import { edgeItem, idOf, type Item, type Scene, type SceneVertex } from "./scene.js";

/**
 * The paths from `start`, drawn together. A vertex is as deep as the earliest place that it has in
 * any of them, and `ends` come after all the rest. It has no vertices if `start` does not exist.
 */
export async function pathsScene(
  drawn: Pick<Scene, "subject" | "arrangement">,
  found: { start: string; paths: readonly Path[]; ends: readonly SceneEnd[] },
  signal: AbortSignal,
): Promise<Scene> {
  const depths = new Map([[found.start, 0]]);
  const edges = new Map<string, SubgraphEdge>();
  for (const path of found.paths) {
    path.keys.forEach((key, place) => depths.set(key, Math.min(place, depths.get(key) ?? place)));
    for (const edge of path.edges) edges.set(idOf(edgeItem(edge)), edge);
  }
  const ends = found.ends.filter(({ key }) => key !== found.start);
  for (const { key } of ends) depths.delete(key);
  const lastDepth = 1 + Math.max(...depths.values());
  const vertices: SceneVertex[] = [
    ...[...depths].map(([key, depth]) =>
      depth === 0 ? { key, depth, role: "seed" as const } : { key, depth },
    ),
    ...ends.map((end) => ({ ...end, depth: lastDepth })),
  ];
  const stored = await db.getVertices(
    vertices.map(({ key }) => key),
    { signal },
  );
  if (stored[0] === undefined) return { ...drawn, vertices: [], edges: [] };
  vertices.forEach((vertex, place) => (vertex.value = stored[place]?.value));
  return { ...drawn, vertices, edges: [...edges.values()] };
}

type SceneEnd = Pick<SceneVertex, "key" | "role">;

export const itemsAlong = (paths: readonly Path[]): Item[] =>
  paths.flatMap(({ edges }) => edges.map(edgeItem));
