/** However many callers ask, and whatever they send, the provider is asked no more often. */
const MIN_GAP_MS = 1000;

/** Something that the provider publishes. All who want it anew share one request. */
export class Fetched<Value> {
  readonly #fetch: () => Promise<Value>;
  readonly #maxAgeMs: number;
  #held: { value: Value; untilMs: number } | undefined;
  #pending: Promise<Value> | undefined;
  #lastStartMs = -Infinity;

  constructor(fetch: () => Promise<Value>, maxAgeMs: number) {
    this.#fetch = fetch;
    this.#maxAgeMs = maxAgeMs;
  }

  /** Never gives one that is too old, even if no newer can be had. */
  async get(): Promise<Value> {
    return this.#held && Date.now() < this.#held.untilMs ? this.#held.value : this.refresh();
  }

  /** Waits for its turn, so that a key that was published a moment ago is not missed. */
  refresh(): Promise<Value> {
    return (this.#pending ??= this.#fetchInTurn().finally(() => (this.#pending = undefined)));
  }

  async #fetchInTurn(): Promise<Value> {
    const waitMs = this.#lastStartMs + MIN_GAP_MS - performance.now();
    if (waitMs > 0) await new Promise((resolve) => setTimeout(resolve, waitMs));
    this.#lastStartMs = performance.now();
    const value = await this.#fetch();
    this.#held = { value, untilMs: Date.now() + this.#maxAgeMs };
    return value;
  }
}
