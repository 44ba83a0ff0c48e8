import { parseDuration, quote } from "@lantern/core/internal/api";
import { UsageError } from "../usage-error.js";
import { didYouMean } from "./did-you-mean.js";
import type { Word } from "./words.js";

/** How a word is read, shown in help and completed. */
export interface WordType<T> {
  /** Stands for a flag's value in help. */
  placeholder: string;
  /** What Tab offers: a fixed list, the server's keys, or file names. */
  completions?: readonly string[] | "keys" | "files";
  /** `name` is what an error calls the word. */
  parse(word: Word, name: string): T;
}

export const DECIMAL = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;

export function expected(name: string, what: string, text: string, hint: string = ""): UsageError {
  return new UsageError(`${name} must be ${what}, not ${quote(text)}${hint}`);
}

export function textNamed(placeholder: string): WordType<string> {
  return { placeholder, parse: ({ text }) => text };
}

export const TEXT = textNamed("text");
export const KEY: WordType<string> = { ...textNamed("key"), completions: "keys" };
export const PREFIX: WordType<string> = { ...KEY, placeholder: "prefix" };
export const FILE: WordType<string> = { ...textNamed("file"), completions: "files" };

/** For a command that needs to know whether the word was quoted. */
export const WORD: WordType<Word> = { placeholder: "value", parse: (word) => word };

export const NUMBER: WordType<number> = {
  placeholder: "number",
  parse({ text }, name) {
    if (DECIMAL.test(text) && Number.isFinite(Number(text))) return Number(text);
    throw expected(name, "a finite number, such as 1, -0.5 or 2e3", text);
  },
};

export function wholeNumber(min: number, max: number): WordType<number> {
  return {
    placeholder: "n",
    parse({ text }, name) {
      if (/^\d+$/.test(text) && Number(text) >= min && Number(text) <= max) return Number(text);
      throw expected(name, `a whole number from ${min} to ${max}`, text);
    },
  };
}

export const COUNT = wholeNumber(0, 2 ** 32 - 1);

export const BOOLEAN: WordType<boolean> = {
  placeholder: "true|false",
  completions: ["true", "false"],
  parse({ text }, name) {
    if (/^(true|t|1)$/i.test(text)) return true;
    if (/^(false|f|0)$/i.test(text)) return false;
    throw expected(name, "true or false", text);
  },
};

/** Seconds, a span with units, or `never`. Reads as milliseconds, with `Infinity` for never. */
export const DURATION_MS: WordType<number> = {
  placeholder: "duration",
  completions: ["never"],
  parse({ text }, name) {
    try {
      return parseDuration(/^\d+(\.\d+)?$/.test(text) ? `${text}s` : text);
    } catch {
      throw expected(name, "seconds, a duration such as 90s, 2h or 7d, or never", text);
    }
  },
};

export function oneOf<const T extends string>(
  choices: readonly T[],
  placeholder: string = choices.join("|"),
): WordType<T> {
  return {
    placeholder,
    completions: choices,
    parse({ text }, name) {
      if (choices.includes(text as T)) return text as T;
      throw expected(name, `one of ${choices.join(", ")}`, text, didYouMean(text, choices));
    },
  };
}
