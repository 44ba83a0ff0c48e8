const NANOSECONDS_PER_MS = 1_000_000n;

/** A `Date` that also keeps nanoseconds. A timestamp that has any comes back as one of these. */
export class PreciseDate extends Date {
  readonly #extraNanoseconds: bigint;

  constructor(epochNanoseconds: bigint) {
    const extra =
      ((epochNanoseconds % NANOSECONDS_PER_MS) + NANOSECONDS_PER_MS) % NANOSECONDS_PER_MS;
    super(Number((epochNanoseconds - extra) / NANOSECONDS_PER_MS));
    this.#extraNanoseconds = extra;
  }

  get epochNanoseconds(): bigint {
    return BigInt(this.getTime()) * NANOSECONDS_PER_MS + this.#extraNanoseconds;
  }

  /** RFC 3339 with nine decimals. `JSON.stringify` uses it too. */
  override toISOString(): string {
    const extra = String(this.#extraNanoseconds).padStart(6, "0");
    return `${super.toISOString().slice(0, -1)}${extra}Z`;
  }
}

export function nanosecondsOf(date: Date): bigint {
  if (date instanceof PreciseDate) return date.epochNanoseconds;
  return BigInt(date.getTime()) * NANOSECONDS_PER_MS;
}

export function dateOf(epochNanoseconds: bigint): Date {
  if (epochNanoseconds % NANOSECONDS_PER_MS !== 0n) return new PreciseDate(epochNanoseconds);
  return new Date(Number(epochNanoseconds / NANOSECONDS_PER_MS));
}
