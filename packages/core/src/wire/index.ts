// The wire format, for the server and the client. Importing it loads neither protobuf-es nor the
// engine. The v0.4 protocol's codecs are in "@lantern/core/internal/wire-v04".
export * from "../gen/lantern/v1/codecs.js";
export type * as pb from "../gen/lantern/v1/index.js";
export * from "./codec.js";
export * from "./enums.js";
export * from "./reader.js";
export * from "./status-codes.js";
export * from "./subgraph-message.js";
export * from "./value-message.js";
export * from "./watch-messages.js";
export * from "./writer.js";
