// What the server builds on. Unlike the package's other entry points, it may change in any release.
export { community } from "./queries/community.js";
export { listEdges, scanEdges } from "./queries/edge-pages.js";
export type { VertexTest } from "./queries/edge-picker.js";
export { getDegree, getEdge } from "./queries/edge-reads.js";
export { illuminate } from "./queries/illuminate.js";
export type { Neighbourhood } from "./queries/neighbourhood.js";
export { cycles, paths } from "./queries/paths/paths.js";
export { recommend } from "./queries/recommend/recommend.js";
export { similar } from "./queries/similar.js";
export { getStats, listHalfLives } from "./queries/stats.js";
export { top } from "./queries/top.js";
export { getVertex, getVertices, scanVertices } from "./queries/vertex-reads.js";
export type { Watcher } from "./queries/watch/watcher.js";
export type * from "./store/commands.js";
export type * from "./store/hooks.js";
export type * from "./store/requests.js";
export { Store, type StoreOptions } from "./store/store.js";
