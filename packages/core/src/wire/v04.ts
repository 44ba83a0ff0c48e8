// Apart from index.ts because the names clash, and because the client should not have to load it.
export * from "../gen/graph/v1/codecs.js";
export type * as pb from "../gen/graph/v1/index.js";
