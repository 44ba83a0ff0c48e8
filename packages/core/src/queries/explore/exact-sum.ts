/**
 * A sum that is rounded once, at the end, and so is the same in whatever order its terms come. It
 * keeps the running total as a few doubles whose bits do not overlap (Shewchuk, 1997). The caller
 * keeps the terms small enough not to overflow.
 */
export class ExactSum {
  /** Smallest first. Doubles span 2,098 bits, so there is room even if each holds only one. */
  readonly #parts = new Float64Array(2100);
  #count = 0;

  clear(): this {
    this.#count = 0;
    return this;
  }

  add(term: number): void {
    const parts = this.#parts;
    let kept = 0;
    for (let index = 0; index < this.#count; index++) {
      const part = parts[index];
      const sum = term + part;
      const fromPart = sum - term;
      const lost = term - (sum - fromPart) + (part - fromPart);
      if (lost !== 0) parts[kept++] = lost;
      term = sum;
    }
    parts[kept] = term;
    this.#count = kept + 1;
  }

  get value(): number {
    const parts = this.#parts;
    let total = 0;
    let lost = 0;
    let index = this.#count;
    while (index > 0 && lost === 0) {
      const before = total;
      total += parts[--index];
      lost = parts[index] - (total - before);
    }
    // What was lost may be exactly half a unit, in which case the smaller parts decide the tie.
    if (index === 0 || Math.sign(lost) !== Math.sign(parts[index - 1])) return total;
    const other = total + 2 * lost;
    return other - total === 2 * lost ? other : total;
  }
}
