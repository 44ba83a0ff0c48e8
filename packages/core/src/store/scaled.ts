// A weight is kept as mantissa × 2^exponent, with a whole exponent that is 0 unless its label has
// a half-life (see decay.ts). Scaling by a power of two is exact, so the exponent can grow without
// end and cost no accuracy.

const MIN_POWER = -1074;
const MAX_POWER = 1023;
const POWERS_OF_TWO = new Float64Array(MAX_POWER - MIN_POWER + 1);
for (let index = 0, power = Number.MIN_VALUE; index < POWERS_OF_TWO.length; index++, power *= 2) {
  POWERS_OF_TWO[index] = power;
}

/** `value × 2^power`, for a whole power. */
export function scale(value: number, power: number): number {
  if (power === 0) return value;
  if (power >= MIN_POWER) return value * POWERS_OF_TWO[Math.min(power, MAX_POWER) - MIN_POWER];
  const rest = Math.max(power - MIN_POWER, MIN_POWER);
  return value * POWERS_OF_TWO[rest - MIN_POWER] * Number.MIN_VALUE;
}

/** A sum stops at the largest double, since an infinite one could turn into NaN. */
export function saturate(value: number): number {
  if (value > Number.MAX_VALUE) return Number.MAX_VALUE;
  return value < -Number.MAX_VALUE ? -Number.MAX_VALUE : value;
}

/** A running total of scaled weights. */
export class ScaledSum {
  sum = 0;
  /** The total of the positive terms alone, which the sum of no subset exceeds. */
  gain = 0;
  exponent = -Infinity;

  clear(): this {
    this.sum = 0;
    this.gain = 0;
    this.exponent = -Infinity;
    return this;
  }

  addTerm(mantissa: number, exponent: number): this {
    return this.addTotal(mantissa, mantissa > 0 ? mantissa : 0, exponent);
  }

  addTotal(sum: number, gain: number, exponent: number): this {
    if (exponent > this.exponent) {
      this.sum = scale(this.sum, this.exponent - exponent);
      this.gain = scale(this.gain, this.exponent - exponent);
      this.exponent = exponent;
    }
    this.sum = saturate(this.sum + scale(sum, exponent - this.exponent));
    this.gain = saturate(this.gain + scale(gain, exponent - this.exponent));
    return this;
  }
}
