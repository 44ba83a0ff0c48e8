import type { Vertex } from "../api/types.js";
import type { Verbs } from "../api/verbs.js";
import { LanternError } from "../lantern-error.js";

/** The embedded store, or a client. */
export type Store = Pick<
  Verbs<boolean>,
  | "getVertices"
  | "putVertices"
  | "scanVertices"
  | "addEdges"
  | "putEdges"
  | "scanEdges"
  | "setHalfLife"
  | "halfLives"
>;

/** Halves the request whenever the values are too large for one answer. */
export async function getVertices(store: Store, keys: string[]): Promise<(Vertex | undefined)[]> {
  try {
    return keys.length === 0 ? [] : await store.getVertices(keys);
  } catch (error) {
    if (!(error instanceof LanternError && error.code === "RESOURCE_EXHAUSTED" && keys.length > 1))
      throw error;
    const half = keys.length >> 1;
    return [
      ...(await getVertices(store, keys.slice(0, half))),
      ...(await getVertices(store, keys.slice(half))),
    ];
  }
}
