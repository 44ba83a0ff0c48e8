/** Remembers something about each token until a time. When it is full, the oldest make way. */
export class TokenCache<Value> {
  readonly #entries = new Map<string, { value: Value; untilMs: number; sizeBytes: number }>();
  readonly #maxBytes: number;
  #sizeBytes = 0;

  constructor(maxBytes: number) {
    this.#maxBytes = maxBytes;
  }

  get(token: string): Value | undefined {
    const entry = this.#entries.get(token);
    return entry !== undefined && Date.now() < entry.untilMs ? entry.value : undefined;
  }

  /** `valueBytes` is roughly what the value takes. */
  set(token: string, value: Value, untilMs: number, valueBytes: number): void {
    const sizeBytes = token.length + valueBytes;
    this.#delete(token);
    this.#entries.set(token, { value, untilMs, sizeBytes });
    this.#sizeBytes += sizeBytes;
    const nowMs = Date.now();
    for (const [oldest, entry] of this.#entries) {
      if (this.#sizeBytes <= this.#maxBytes && nowMs < entry.untilMs) break;
      this.#delete(oldest);
    }
  }

  #delete(token: string): void {
    this.#sizeBytes -= this.#entries.get(token)?.sizeBytes ?? 0;
    this.#entries.delete(token);
  }
}
