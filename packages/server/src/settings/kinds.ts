// The kinds of value that a setting can have.
import { parseDuration } from "@lantern/core";

export interface Kind<T> {
  /** Stands for the value in --help. A switch, which takes none, has none. */
  readonly placeholder: string | undefined;
  /** Completes "must be …". */
  readonly expected: string;
  /** Its values are never shown. */
  readonly secret?: boolean;
  /** Its flag may be given more than once. */
  readonly repeats?: boolean;
  /** Reads a flag or a variable. What it cannot read it leaves for `accepts` to refuse. */
  parse(text: string): unknown;
  accepts(value: unknown): value is T;
  show(value: T): string;
}

export function text(placeholder: string): Kind<string> {
  return {
    placeholder,
    expected: "some text",
    parse: (given) => given,
    accepts: (value): value is string => typeof value === "string" && value !== "",
    show: String,
  };
}

export function choice<T extends string>(choices: readonly T[]): Kind<T> {
  return {
    placeholder: choices.join("|"),
    expected: `one of ${choices.join(", ")}`,
    parse: (given) => given,
    accepts: (value): value is T => choices.includes(value as T),
    show: String,
  };
}

export const onOrOff: Kind<boolean> = {
  placeholder: undefined,
  expected: "true or false",
  parse: (given) => (/^(true|1)$/i.test(given) ? true : /^(false|0)$/i.test(given) ? false : given),
  accepts: (value) => typeof value === "boolean",
  show: () => "",
};

export function whole(least: number, most: number = Number.MAX_SAFE_INTEGER): Kind<number> {
  const range = most === Number.MAX_SAFE_INTEGER ? `${least} or more` : `${least} to ${most}`;
  return {
    placeholder: "N",
    expected: `a whole number, ${range}`,
    parse: (given) => (/^\d+$/.test(given) ? Number(given) : given),
    accepts: (value): value is number =>
      Number.isInteger(value) && least <= Number(value) && Number(value) <= most,
    show: String,
  };
}

const BYTE_UNITS = new Map([
  ["TiB", 2 ** 40],
  ["GiB", 2 ** 30],
  ["MiB", 2 ** 20],
  ["KiB", 2 ** 10],
  ["TB", 1e12],
  ["GB", 1e9],
  ["MB", 1e6],
  ["KB", 1e3],
  ["B", 1],
]);

export function size(mostBytes: number = Number.MAX_SAFE_INTEGER): Kind<number> {
  const show = (bytes: number): string => {
    const [unit, factor] = [...BYTE_UNITS].find(([, factor]) => bytes % factor === 0)!;
    return `${bytes / factor}${unit}`;
  };
  const cap = mostBytes === Number.MAX_SAFE_INTEGER ? "" : `, up to ${show(mostBytes)}`;
  return {
    ...whole(1, mostBytes),
    placeholder: "SIZE",
    expected: `a positive number of bytes, such as 4096 or 16MiB${cap}`,
    parse(given) {
      const [, amount, unit] = /^(\d+(?:\.\d+)?) ?([a-z]*)$/i.exec(given) ?? [];
      if (amount === undefined) return given;
      if (unit === "") return Number(amount);
      const found = [...BYTE_UNITS].find(([name]) => name.toLowerCase() === unit.toLowerCase());
      return found ? Math.round(Number(amount) * found[1]) : given;
    },
    show,
  };
}

export const seconds: Kind<number> = {
  placeholder: "SECONDS",
  expected: "a positive number of seconds, a span such as 2h, or never",
  parse(given) {
    if (/^\d+(\.\d+)?$/.test(given)) return Number(given);
    try {
      return parseDuration(given) / 1000;
    } catch {
      return given;
    }
  },
  accepts: (value): value is number => typeof value === "number" && value >= 0.001,
  show: String,
};

export function list(
  item: string,
  expected: string,
  isItem: (item: string) => boolean,
): Kind<string[]> {
  return {
    placeholder: `${item},…`,
    expected: `a list of ${expected}`,
    repeats: true,
    parse: (given) => given.split(",").map((part) => part.trim()),
    accepts: (value): value is string[] =>
      Array.isArray(value) && value.every((part) => typeof part === "string" && isItem(part)),
    show: (items) => items.join(","),
  };
}
