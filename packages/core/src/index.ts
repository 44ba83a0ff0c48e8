export { parseDuration } from "./api/duration.js";
export { PreciseDate } from "./api/precise-date.js";
export { Subgraph, type SubgraphEdge, type SubgraphVertex } from "./api/subgraph.js";
export type * from "./api/types.js";
export { Lantern, type LanternOptions } from "./embedded/lantern.js";
export { LanternError, type ErrorCode } from "./lantern-error.js";
export type { Limits } from "./store/limits.js";
