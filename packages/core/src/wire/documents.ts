// The document protocol. It is apart from index.ts so that graph clients do not have to load it.
export * from "../gen/api/codecs.js";
export type * as pb from "../gen/api/index.js";
