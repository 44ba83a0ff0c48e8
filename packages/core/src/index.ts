export { LanternError, type ErrorCode } from "./lantern-error.js";
