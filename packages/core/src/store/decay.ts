// A label's half-life, kept as a clock that counts halvings.
//
// A contribution is stored already multiplied by 2^(halvings at its event), and divided by
// 2^(halvings now) when read. So nothing stored changes as time passes, no sweep is involved, and
// the ranking of a label's edges stays valid. Changing the half-life only changes the clock's
// pace from then on, and edges from before the first half-life start to fade when it is set.
import { scale } from "./scaled.js";

export class Decay {
  /** `Infinity` once the fading has been stopped. */
  readonly halfLifeMs: number;
  readonly sinceMs: number;
  /** The clock's reading at `sinceMs`. */
  readonly halvingsBefore: number;
  #readAtMs = NaN;
  #wholeHalvings = 0;
  #divisor = 1;

  constructor(halfLifeMs: number, sinceMs: number, halvingsBefore: number) {
    this.halfLifeMs = halfLifeMs;
    this.sinceMs = sinceMs;
    this.halvingsBefore = halvingsBefore;
  }

  halvingsAt(timeMs: number): number {
    return this.halvingsBefore + (timeMs - this.sinceMs) / this.halfLifeMs;
  }

  /** What a stored weight has faded to. */
  weightAt(mantissa: number, exponent: number, timeMs: number): number {
    if (timeMs !== this.#readAtMs) {
      const halvings = this.halvingsAt(timeMs);
      this.#readAtMs = timeMs;
      this.#wholeHalvings = Math.floor(halvings);
      this.#divisor = 2 ** (halvings - this.#wholeHalvings);
    }
    return scale(mantissa, exponent - this.#wholeHalvings) / this.#divisor;
  }
}
