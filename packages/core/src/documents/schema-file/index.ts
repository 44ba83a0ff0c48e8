// Rules and label settings as a YAML file, for `lantern schema`.
export { diffSchema, type SchemaChange } from "./diff-schema.js";
export { readSchema, type SchemaFile } from "./read-schema.js";
export type { Schema } from "./sections.js";
export { writeSchema } from "./write-schema.js";
