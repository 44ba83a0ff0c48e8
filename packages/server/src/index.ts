export { LanternError, type ErrorCode } from "@lantern/core/internal/api";
export type { Role } from "./auth/identity.js";
export { createServer, type LanternServer } from "./create-server.js";
export type { Logger, LogLevel } from "./ops/logger.js";
export { runServer, type RunServerOptions } from "./run-server.js";
export type { ServerOptions } from "./settings/options.js";
