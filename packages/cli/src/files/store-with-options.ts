import type { CallOptions, LanternClient } from "@lantern/client";
import type { Store } from "@lantern/core/formats";

/** The client, with these options on every call that an import or an export makes. */
export function storeWithOptions(db: LanternClient, call: CallOptions): Store {
  return {
    getVertices: (keys) => db.getVertices(keys, call),
    putVertices: (vertices) => db.putVertices(vertices, call),
    scanVertices: (options) => db.scanVertices({ ...options, ...call }),
    addEdges: (edges) => db.addEdges(edges, call),
    putEdges: (edges) => db.putEdges(edges, call),
    scanEdges: (options) => db.scanEdges({ ...options, ...call }),
    setHalfLife: (label, halfLife) => db.setHalfLife(label, halfLife, call),
    halfLives: () => db.halfLives(call),
  };
}
