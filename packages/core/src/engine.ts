// What the server builds on. Unlike the package's other entry points, it may change in any release.
export { listEdges, scanEdges } from "./queries/edge-pages.js";
export type { VertexTest } from "./queries/edge-picker.js";
export { getDegree, getEdge } from "./queries/edge-reads.js";
export { illuminate } from "./queries/illuminate.js";
export type { Neighbourhood } from "./queries/neighbourhood.js";
export { getStats, listHalfLives } from "./queries/stats.js";
export { getVertex, getVertices, scanVertices } from "./queries/vertex-reads.js";
export type * from "./store/commands.js";
export type * from "./store/hooks.js";
export type * from "./store/requests.js";
export { Store, type StoreOptions } from "./store/store.js";
