import { exhausted, type Limits } from "../store/limits.js";
import type { Content } from "./state/records.js";

/** Counts what one call gathers or writes, and throws once that passes a limit. */
export class AnswerSize {
  readonly #limits: Limits;
  #items = 0;
  #bytes = 0;

  constructor(limits: Limits) {
    this.#limits = limits;
  }

  addRecord({ gtype, gid, text }: Content): void {
    this.checkCount(++this.#items);
    this.addBytes(gtype.length + gid.length + text.length);
  }

  checkCount(count: number): void {
    if (count <= this.#limits.maxBatchItems) return;
    throw exhausted(this.#limits, "maxBatchItems", "too many records for one call: ask for fewer");
  }

  addBytes(count: number): void {
    if ((this.#bytes += count) <= this.#limits.maxAnswerBytes) return;
    throw exhausted(this.#limits, "maxAnswerBytes", "too much data for one call: ask for less");
  }
}
