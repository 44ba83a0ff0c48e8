// What the package exports alike in Node and in browsers.
export type * from "@lantern/core/internal/types";
export {
  type ErrorCode,
  LanternError,
  parseDuration,
  PreciseDate,
  Subgraph,
  type SubgraphEdge,
  type SubgraphVertex,
} from "@lantern/core/internal/api";
export type { LanternClient } from "./client.js";
export type * from "./documents/collection-types.js";
export type * from "./documents/types.js";
export type { ClusterMember, ClusterStatus, ClusterStatusOptions } from "./cluster-status.js";
export { UncertainWriteError } from "./errors.js";
export type { CallOptions, ClientOptions, Consistency, TlsOptions } from "./options.js";
export type { BackupSource, Restored } from "./restore.js";
export type { ServerInfo } from "./server-info.js";
export type { ConnectTransport } from "./transport/connect-adapter.js";
