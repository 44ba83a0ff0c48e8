// What the client and the CLI share with the embedded store. Importing it loads no engine.
export * from "../lantern-error.js";
export * from "../quote.js";
export * from "../store/limits.js";
export type * from "../store/requests.js";
export * from "../store/stored-value.js";
export * from "./arguments.js";
export * from "./duration.js";
export * from "./edge-columns.js";
export * from "./precise-date.js";
export * from "./read-requests.js";
export * from "./results.js";
export * from "./subgraph.js";
export type * from "./types.js";
export * from "./values.js";
export type * from "./verbs.js";
export * from "./write-requests.js";
