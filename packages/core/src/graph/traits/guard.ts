import type { Edge, Vertex } from "../elements.js";

/**
 * Keeps one trait true. Its constructor throws if the storage breaks the trait already. A `check`
 * comes before a change and may throw; the change may still be refused afterwards, so a guard counts
 * on it only when told that it has happened.
 */
export interface Guard<K> {
  checkEdge(edge: Edge<K>): void;
  edgeAdded(edge: Edge<K>): void;
  checkEdgeRemoval?(edge: Edge<K>): void;
  edgeRemoved?(): void;
  checkVertex?(vertex: Vertex<K>): void;
  vertexPut?(vertex: Vertex<K>): void;
  checkVertexRemoval?(key: K): void;
  vertexRemoved?(key: K): void;
}
