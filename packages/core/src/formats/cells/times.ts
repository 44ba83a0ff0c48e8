import { invalid } from "../../api/arguments.js";
import { quote } from "../../quote.js";
import type { Reading } from "../reading.js";

const DAY_MS = 86_400_000;
const MAX_TIME_MS = 8.64e15;
const SPREADSHEET_DAYS_TO_1970 = 25_569;
const MONTHS = ["january", "february", "march", "april", "may", "june"].concat([
  "july",
  "august",
  "september",
  "october",
  "november",
  "december",
]);

const NUMBER = /^-?\d+(?:[.,]\d+)?$/;
const WEEKDAY = /^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? /i;
const YEAR_FIRST = /^(\d{4}|[+-]\d{6})[-/.](\d\d?)[-/.](\d\d?)(?!\d)/;
const YEAR_LAST = /^(\d\d?)([-/.])(\d\d?)\2(\d{4})(?!\d)/;
const DAY_THEN_NAME = /^(\d\d?)\.?[ -]([a-z]{3,9})\.?,?[ -](\d{4})(?!\d)/i;
const NAME_THEN_DAY = /^([a-z]{3,9})\.? (\d\d?),? (\d{4})(?!\d)/i;
const CLOCK =
  /^(?:T|,?\s+)(\d\d?):(\d\d)(?::(\d\d)(?:[.,](\d+))?)?\s?([ap]m)?\s?(Z|UTC|GMT)?(?:([+-])(\d\d)(?::?(\d\d))?)?$/i;

type Day = [year: number, month: number, day: number, length: number];

/**
 * Reads the times of one file as milliseconds since 1970. The first date that makes sense in only
 * one order of day and month settles the order for all; until then `01/02/2024` is refused.
 */
export class TimeReader {
  readonly #reading: Reading;
  #order: "dmy" | "mdy" | undefined;
  #lastCell: unknown;
  #lastMs = NaN;

  constructor(reading: Reading) {
    this.#reading = reading;
    const { dates } = reading.options;
    this.#order = dates === "dmy" || dates === "mdy" ? dates : undefined;
  }

  /** Takes a cell as evidence, ahead of reading. */
  learn(cell: string): void {
    const [, first, mark, second] = YEAR_LAST.exec(cell) ?? [];
    if (this.#order !== undefined || mark === undefined) return;
    if (Number(second) > 12) this.#order = "mdy";
    else if (Number(first) > 12 || mark === ".") this.#order = "dmy";
  }

  read(cell: unknown): number {
    // Neighbouring rows tend to share a deadline.
    if (cell === this.#lastCell) return this.#lastMs;
    const timeMs =
      typeof cell === "number"
        ? this.#fromNumber(cell)
        : typeof cell === "string"
          ? this.#fromText(cell.trim())
          : NaN;
    if (!(Math.abs(timeMs) <= MAX_TIME_MS)) {
      throw invalid(`${quote(cell)} is not a date such as 2024-01-31T09:30:00Z, or a Unix time`);
    }
    this.#lastCell = cell;
    return (this.#lastMs = Math.round(timeMs));
  }

  #fromNumber(count: number): number {
    const { dates } = this.#reading.options;
    if (dates === "seconds") return count * 1000;
    if (dates === "milliseconds") return count;
    if (dates === "spreadsheet") return (count - SPREADSHEET_DAYS_TO_1970) * DAY_MS;
    // Seconds, milliseconds, microseconds and nanoseconds do not overlap between 1973 and 5138.
    if (count >= 1e8) {
      // 20240131093000 is more likely a date without its marks than a time in the year 2611.
      if (count >= 1.9e13 && count < 2.2e13) return NaN;
      return count < 1e11
        ? count * 1000
        : count < 1e14
          ? count
          : count / (count < 1e17 ? 1e3 : 1e6);
    }
    const [seconds, days] = ["seconds", "spreadsheet"].map((s) => this.#reading.option("dates", s));
    throw invalid(
      `${count} is too small for a Unix time: if it is one, use ${seconds}; for days since 1900, ${days}`,
    );
  }

  #fromText(cell: string): number {
    if (NUMBER.test(cell)) return this.#fromNumber(Number(cell.replace(",", ".")));
    const text = cell.replace(WEEKDAY, "");
    const [year, month, day, length] = this.#day(text) ?? [NaN, NaN, NaN, 0];
    const midnight = new Date(0);
    midnight.setUTCFullYear(year, month - 1, day);
    if (midnight.getUTCMonth() !== month - 1 || midnight.getUTCDate() !== day) return NaN;
    return midnight.getTime() + this.#clockMs(text.slice(length));
  }

  #day(text: string): Day | undefined {
    let match = YEAR_FIRST.exec(text);
    if (match) return [+match[1], +match[2], +match[3], match[0].length];
    match = DAY_THEN_NAME.exec(text);
    if (match) return [+match[3], monthOf(match[2]), +match[1], match[0].length];
    match = NAME_THEN_DAY.exec(text);
    if (match) return [+match[3], monthOf(match[1]), +match[2], match[0].length];
    match = YEAR_LAST.exec(text);
    if (!match) return undefined;
    this.learn(text);
    const [first, second] = [+match[1], +match[3]];
    if (this.#order === undefined && first !== second) {
      const [dmy, mdy] = ["dmy", "mdy"].map((order) => this.#reading.option("dates", order));
      throw invalid(`${quote(text)} could start with the day or the month: use ${dmy} or ${mdy}`);
    }
    const [day, month] = this.#order === "mdy" ? [second, first] : [first, second];
    return [+match[4], month, day, match[0].length];
  }

  #clockMs(text: string): number {
    const match = CLOCK.exec(text === "" ? "T00:00" : text);
    if (!match) return NaN;
    const [, hours, minutes, seconds = 0, fraction = 0, half, zone, sign, ...offset] = match;
    if (+hours > (half ? 12 : 23) || +minutes > 59 || +seconds > 60) return NaN;
    if (!zone && !sign) this.#reading.note("Times without a zone are read as UTC.");
    const hour = half ? (+hours % 12) + (half.toLowerCase() === "pm" ? 12 : 0) : +hours;
    const offsetMinutes = sign ? Number(`${sign}1`) * (+offset[0] * 60 + +(offset[1] ?? 0)) : 0;
    return ((hour * 60 + +minutes - offsetMinutes) * 60 + Number(`${seconds}.${fraction}`)) * 1000;
  }
}

function monthOf(name: string): number {
  return MONTHS.findIndex((month) => month.startsWith(name.toLowerCase())) + 1;
}

/** A deadline or an event time as files hold it. */
export function timeText(time: Date | number | null): string {
  const timeMs = time === null ? Infinity : Number(time);
  return timeMs <= MAX_TIME_MS ? new Date(timeMs).toISOString() : "never";
}
