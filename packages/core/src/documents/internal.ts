// What the server builds on. It loads CEL, so import it lazily. The state and its commands, which
// do not, are in "@lantern/core/internal/engine".
export type { Append } from "./committer.js";
export type { MethodAuthorizers } from "./compiled-rules.js";
export { Documents } from "./documents.js";
export type * from "./types.js";
