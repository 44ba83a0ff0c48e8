// Keys are taken as they are written. These look like accidents, so the report points them out.
import { quote } from "../../quote.js";
import type { Reading } from "../reading.js";

const ODDITIES: [pattern: RegExp, remark: string][] = [
  [/[\r\n]/, "spans lines: check for a stray quote"],
  [/^\d+\.0$/, "is text, and so differs from the whole number without its .0"],
  [/^\d[.,]\d+E\+\d\d$/, "looks like a long id that a spreadsheet has rounded"],
  [/^[#%]/, "is read as a key, since a comment here needs a space after its mark"],
  [/^(?:grand |sub)?totals?:?$/i, "is read as a key: remove the row if it is a sum of the others"],
];
/** One quick test that nearly every key fails. */
const MAY_BE_ODD = /^[#%]|[\r\n]|\.0$|E\+|[Tt]otal|TOTAL/;

export class OddKeys {
  readonly #reading: Reading;
  #unseen = ODDITIES;

  constructor(reading: Reading) {
    this.#reading = reading;
  }

  /** Notes the first key of each kind. */
  look(key: unknown, line: number): void {
    if (typeof key !== "string" || !MAY_BE_ODD.test(key)) return;
    const oddity = this.#unseen.find(([pattern]) => pattern.test(key));
    if (oddity === undefined) return;
    this.#unseen = this.#unseen.filter((other) => other !== oddity);
    this.#reading.note(`At line ${line}, ${quote(key)} ${oddity[1]}.`);
  }
}
