import { LanternError } from "../lantern-error.js";

const MEBI = 2 ** 20;

/** How much of a file's start decides its format, separator, header and spellings. */
export const SAMPLE_LENGTH = 64 * 1024;

/** One row of a line format, in characters. The largest value fits, even fully escaped. */
export const MAX_ROW_LENGTH = 16 * MEBI;

/** A whole document, in characters after gunzip. YAML's parser needs far more memory for each. */
export function maxDocumentLength(format: string): number {
  return (format === "yaml" ? 8 : 128) * MEBI;
}

export const MAX_YAML_ALIASES = 100;

/** Vertices and edges in one document, which is held in memory. */
export const MAX_DOCUMENT_ROWS = 5_000_000;

/** Elements in XML, subgraphs in DOT and collections in YAML. The deepest value fits. */
export const MAX_NESTING = 100;

/** Differently named fields among the records of one file. */
export const MAX_FIELD_NAMES = 10_000;

/** Expired vertices that are remembered, so that their edges are left out too. */
export const MAX_EXPIRED_KEYS = 1_000_000;

/** Vertices at the ends of the exported labels' edges, whose keys are held in memory. */
export const MAX_EXPORTED_ENDS = 10_000_000;

// A batch stays well inside the server's 100,000 items and 16 MiB, and short enough not to stall it.
export const BATCH_ROWS = 10_000;
export const BATCH_BYTES = 4 * MEBI;

export function pastLimit(problem: string): LanternError {
  return new LanternError("RESOURCE_EXHAUSTED", problem);
}

export function tooManyRows(): LanternError {
  const limit = MAX_DOCUMENT_ROWS.toLocaleString("en-US");
  return pastLimit(`a document holds at most ${limit} vertices and edges: use JSON Lines or CSV`);
}

export function rowTooLong(line: number): LanternError {
  return pastLimit(`the row at line ${line} is longer than ${MAX_ROW_LENGTH / MEBI} MiB`);
}
