// Edges that a bulk write takes through each of its steps together.
//
// Writing one edge is too much work for the processor to see past, so it would wait for each of the
// edge's several cache misses in turn. A loop of a few instructions has many under way at once.

/** Enough to overlap many waits, and few enough that the first is still cached when it is used. */
export const MAX_RUN = 256;

export class EdgeRun {
  count = 0;
  /** Where each stands in its command. */
  readonly rows = new Int32Array(MAX_RUN);
  /** Their ports. */
  readonly tails = new Int32Array(MAX_RUN);
  readonly heads = new Int32Array(MAX_RUN);
  /** Their rows in the edge table, once they have them. */
  readonly edges = new Int32Array(MAX_RUN);
}
