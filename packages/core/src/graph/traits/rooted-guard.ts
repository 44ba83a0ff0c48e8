import { quote } from "../../quote.js";
import type { Edge, Vertex } from "../elements.js";
import { edgeError, vertexError } from "../graph-error.js";
import type { GraphTraits } from "../graph-options.js";
import { edgesAround, otherEnd, type Direction } from "../incident-edges.js";
import type { GraphStorage } from "../storage/graph-storage.js";
import type { Guard } from "./guard.js";

const REFUSED = "FAILED_PRECONDITION";

/** Keeps every vertex reachable from the first, and in a directed tree by one edge alone. */
export class RootedGuard<K> implements Guard<K> {
  root: K | undefined;
  readonly #storage: GraphStorage<K>;
  readonly #onwards: Direction;
  readonly #oneParent: boolean;

  constructor(storage: GraphStorage<K>, { directed, tree }: GraphTraits) {
    this.#storage = storage;
    this.#onwards = directed ? "out" : "both";
    this.#oneParent = directed && tree;
    const keys = Array.from(storage.vertices(), (vertex) => vertex.key);
    this.root = keys[0];
    const stranded = this.#stranded(keys[0], keys, () => true);
    if (stranded !== undefined) throw vertexError(REFUSED, stranded, this.#unreached());
    for (const key of this.#oneParent ? keys : []) {
      if (storage.countEdgesAt(key, "head") > 1) throw vertexError(REFUSED, key, "has two parents");
    }
  }

  checkVertex({ key }: Vertex<K>): void {
    if (this.root === undefined || this.#storage.vertex(key)) return;
    throw vertexError(REFUSED, key, `${this.#unreached()}; add it by an edge`);
  }

  vertexPut({ key }: Vertex<K>): void {
    if (this.root === undefined) this.root = key;
  }

  checkEdge(edge: Edge<K>): void {
    if (this.root === undefined) return;
    const hasHead = this.#storage.vertex(edge.head) !== undefined;
    if (!this.#storage.vertex(edge.tail) && !(hasHead && this.#onwards === "both")) {
      throw edgeError(REFUSED, edge, this.#unreached());
    }
    if (this.#oneParent && hasHead) throw edgeError(REFUSED, edge, "would be a second parent");
  }

  edgeAdded({ tail }: Edge<K>): void {
    if (this.root === undefined) this.root = tail;
  }

  checkEdgeRemoval(edge: Edge<K>): void {
    const from = this.#onwards === "both" ? edge.tail : this.root!;
    if (this.#stranded(from, [edge.head], ({ id }) => id !== edge.id) === undefined) return;
    throw edgeError(REFUSED, edge, "is all that joins some vertices to the root");
  }

  checkVertexRemoval(key: K): void {
    if (this.#storage.vertexCount === 1) return;
    if (key === this.root) throw vertexError(REFUSED, key, "is the root, and must go last");
    const beyond = edgesAround(this.#storage, key, this.#onwards)
      .map((edge) => otherEnd(edge, key))
      .filter((other) => other !== key);
    // Without direction, one neighbour still reaches the root: it is enough that they stay together.
    const from = this.#onwards === "both" ? beyond[0] : this.root!;
    if (this.#stranded(from, beyond, (e) => e.tail !== key && e.head !== key) === undefined) return;
    throw vertexError(REFUSED, key, "is all that joins some vertices to the root");
  }

  vertexRemoved(key: K): void {
    if (key === this.root) this.root = undefined;
  }

  #unreached(): string {
    return `cannot be reached from the root, ${quote(this.root)}`;
  }

  /** One of the `wanted` vertices that `from` does not reach by usable edges, if there is one. */
  #stranded(from: K, wanted: K[], isUsable: (edge: Edge<K>) => boolean): K | undefined {
    const missing = new Set(wanted);
    const reached = new Set([from]);
    for (const key of reached) {
      missing.delete(key);
      if (missing.size === 0) break;
      for (const edge of edgesAround(this.#storage, key, this.#onwards)) {
        if (isUsable(edge)) reached.add(otherEnd(edge, key));
      }
    }
    return [...missing][0];
  }
}
