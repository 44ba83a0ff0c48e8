import type { EdgeInput } from "@lantern/core";
import { powerLawVertices } from "./edge-list.js";
import { seededRandom } from "./random.js";

export const EDGES_PER_VERTEX = 10;
export const EDGES_PER_CALL = 10_000;

export const keyOf = (vertex: number): string => `user:${vertex}`;

/**
 * Chunks of edges among `edgeCount / 10` vertices: tails drawn evenly, heads by a power law, as
 * when users follow accounts. Each edge has a deadline of its own unless `expiresAt` gives one.
 */
export function* syntheticEdges(edgeCount: number, expiresAt?: number): Generator<EdgeInput[]> {
  const vertexCount = edgeCount / EDGES_PER_VERTEX;
  const popular = powerLawVertices(vertexCount, 6);
  const random = seededRandom(7);
  const tomorrowMs = Date.now() + 86_400_000;
  for (let first = 0; first < edgeCount; first += EDGES_PER_CALL) {
    yield Array.from({ length: EDGES_PER_CALL }, (_, row) => ({
      tail: keyOf(Math.floor(random() * vertexCount)),
      head: keyOf(popular()),
      weight: Math.ceil(1000 * random()),
      expiresAt: expiresAt ?? tomorrowMs + first + row,
    }));
  }
}
