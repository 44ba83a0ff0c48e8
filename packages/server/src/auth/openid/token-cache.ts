/**
 * Hashing a whole JWT costs more than a write to the graph does, so a token is found by its end,
 * which is a signature or random, and then compared whole. Only someone who already knows that end
 * can time the comparison.
 */
const KEY_LENGTH = 32;

interface Entry<Value> {
  token: string;
  value: Value;
  untilMs: number;
  sizeBytes: number;
}

/** Remembers something about each token until a time. When it is full, the oldest make way. */
export class TokenCache<Value> {
  readonly #entries = new Map<string, Entry<Value>>();
  readonly #maxBytes: number;
  #sizeBytes = 0;

  constructor(maxBytes: number) {
    this.#maxBytes = maxBytes;
  }

  get(token: string): Value | undefined {
    const entry = this.#entries.get(token.slice(-KEY_LENGTH));
    return entry?.token === token && Date.now() < entry.untilMs ? entry.value : undefined;
  }

  /** `valueBytes` is roughly what the value takes. */
  set(token: string, value: Value, untilMs: number, valueBytes: number): void {
    const key = token.slice(-KEY_LENGTH);
    const sizeBytes = token.length + valueBytes;
    this.#delete(key);
    this.#entries.set(key, { token, value, untilMs, sizeBytes });
    this.#sizeBytes += sizeBytes;
    const nowMs = Date.now();
    for (const [oldest, entry] of this.#entries) {
      if (this.#sizeBytes <= this.#maxBytes && nowMs < entry.untilMs) break;
      this.#delete(oldest);
    }
  }

  #delete(key: string): void {
    this.#sizeBytes -= this.#entries.get(key)?.sizeBytes ?? 0;
    this.#entries.delete(key);
  }
}
