// The protobuf-es stubs, for Connect clients and servers. Those of Lantern v0.4 are under `v04`.
// Those of the document protocol are under `api`.
export * as api from "./gen/api/index.js";
export * as v04 from "./gen/graph/v1/index.js";
export * from "./gen/lantern/v1/index.js";
