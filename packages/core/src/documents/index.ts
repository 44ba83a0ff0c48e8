export type { Documents, DocumentsOptions } from "./documents.js";
export { openDocuments } from "./open-documents.js";
export type { Records } from "./records.js";
export { vertexKeyOf } from "./state/refs.js";
export type * from "./types.js";
