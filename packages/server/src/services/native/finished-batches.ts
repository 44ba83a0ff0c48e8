/** For each of two generations. A follower comes within a round trip, so this is for many clients. */
const MAX_KEYS = 4096;

/** The keys of recent batches that left nothing to run or to send again, so that one may follow. */
export class FinishedBatches {
  #recent = new Set<string>();
  #older = new Set<string>();

  add(key: string): void {
    if (this.#recent.size === MAX_KEYS) [this.#older, this.#recent] = [this.#recent, new Set()];
    this.#recent.add(key);
  }

  has(key: string): boolean {
    return this.#recent.has(key) || this.#older.has(key);
  }
}
