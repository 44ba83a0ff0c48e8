export {
  ChunkDecoder,
  decodeChunks,
  decodeText,
  type DecodedText,
  type DecodeOptions,
} from "./decode-text.js";
export { exportRows, type ExportOptions } from "./export-rows.js";
export { formatOfFileName, isLineFormat } from "./format-names.js";
export { importRows, type ImportOptions, type ImportProgress } from "./import-rows.js";
export { readGraph, type ReadGraphOptions } from "./read-graph.js";
export { readRows, type RowReader } from "./read-rows.js";
export type { Store } from "./store-calls.js";
export {
  DATE_STYLES,
  FORMATS,
  type BadRow,
  type Column,
  type DateStyle,
  type EdgeRow,
  type FileContent,
  type Format,
  type ReadOptions,
  type ReadReport,
  type Rows,
} from "./types.js";
export { writeGraph } from "./write-graph.js";
export { writeRows, type WriteOptions } from "./write-rows.js";
