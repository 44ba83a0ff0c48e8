// What the CLI needs before it has a file to read. Importing it loads no reader.
export { maxDocumentLength } from "./limits.js";
export { DATE_STYLES, FORMATS } from "./types.js";
