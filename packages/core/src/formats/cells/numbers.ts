import { invalid } from "../../api/arguments.js";
import { quote } from "../../quote.js";
import type { Reading } from "../reading.js";

type Mark = "." | ",";

const WHOLE = /^-?\d+$/;
const SPELLINGS: Record<Mark, RegExp> = {
  ".": /^[+-]?(?:(?:\d+|[1-9]\d{0,2}(?:[, '’]\d{3})+)(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i,
  ",": /^[+-]?(?:(?:\d+|[1-9]\d{0,2}(?:[. '’]\d{3})+)(?:,\d+)?|,\d+)(?:e[+-]?\d+)?$/i,
};
const PLAIN: Record<Mark, RegExp> = { ".": /^-?\d+(?:\.\d+)?$/, ",": WHOLE };

/** Whether a cell is a number with either decimal mark. */
export function looksNumeric(cell: string): boolean {
  const tidy = tidied(cell);
  return SPELLINGS["."].test(tidy) || SPELLINGS[","].test(tidy);
}

/**
 * Reads the numbers of one file. The first that makes sense with only one decimal mark settles the
 * mark for all; until then `1,234` is refused, and so is `1.234` where decimal commas are usual.
 */
export class NumberReader {
  /** Set for files with semicolons between their cells. */
  expectsCommas = false;
  readonly #reading: Reading;
  #mark: Mark | undefined;

  constructor(reading: Reading) {
    this.#reading = reading;
    this.#mark = reading.options.decimal;
  }

  /** Takes a cell as evidence, ahead of reading. */
  learn(cell: string): void {
    if (this.#mark !== undefined) return;
    const tidy = tidied(cell);
    const fitsPoint = SPELLINGS["."].test(tidy);
    if (fitsPoint === SPELLINGS[","].test(tidy)) return;
    this.#mark = fitsPoint ? "." : ",";
    if (!fitsPoint) this.#reading.note("Numbers have a decimal comma.");
  }

  read(cell: unknown): number {
    const number = typeof cell === "string" ? this.#parse(cell) : cell;
    if (typeof number === "number" && Number.isFinite(number)) return number;
    throw invalid(`${quote(cell)} is not a finite number`);
  }

  #parse(cell: string): number {
    if (PLAIN[this.#mark ?? ","].test(cell)) return Number(cell);
    this.learn(cell);
    const tidy = tidied(cell);
    if (!looksNumeric(tidy)) return NaN;
    if (this.#mark === undefined && /[.,]/.test(tidy)) {
      if (tidy.includes(",") || this.expectsCommas) {
        throw this.#needsMark(`${quote(cell)} could have decimals or thousands`);
      }
      this.#mark = ".";
    }
    const mark = this.#mark ?? ".";
    if (!SPELLINGS[mark].test(tidy)) {
      throw this.#needsMark(`${quote(cell)} does not fit the decimal mark, ${quote(mark)}`);
    }
    return Number(tidy.replace(mark === "." ? /[, '’]/g : /[. '’]/g, "").replace(",", "."));
  }

  #needsMark(problem: string): Error {
    const [point, comma] = [".", ","].map((mark) => this.#reading.option("decimal", mark));
    return invalid(`${problem}: say which mark is meant, with ${comma} or ${point}`);
  }
}

/** Full-width digits, no-break spaces and the typographic minus become plain ones. */
function tidied(cell: string): string {
  return cell
    .replace(/[\uff0b-\uff19\u00a0\u202f\u2009]/g, (character) => character.normalize("NFKC"))
    .replace("\u2212", "-")
    .trim();
}
