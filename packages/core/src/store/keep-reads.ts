// JavaScript cannot prefetch, so code that reads ahead really reads, and ends by calling this.

const sink = new Int32Array(1);

/** Takes what was read only to bring it into the cache, or the compiler would drop the reads. */
export function keepReads(bits: number): void {
  sink[0] = bits;
}
