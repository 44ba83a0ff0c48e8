// The flags that say how to read a file, for every command that reads one.
import type { ReadOptions } from "@lantern/core/formats";
import { DATE_STYLES, FORMATS } from "@lantern/core/internal/formats";
import type { FlagValues, Flags } from "../command.js";
import { PREFIX, type WordType, oneOf, textNamed } from "../grammar/word-types.js";
import { UsageError } from "../usage-error.js";

const SEPARATORS = new Map([
  ["comma", ","],
  ["semicolon", ";"],
  ["tab", "\t"],
  ["\\t", "\t"],
  ["space", " "],
]);

const SEPARATOR: WordType<string> = {
  placeholder: "character",
  completions: ["comma", "semicolon", "tab", "space"],
  parse: ({ text }) => SEPARATORS.get(text) ?? text,
};

const COLUMN = textNamed("column");

export const FORMAT = oneOf(FORMATS, "format");

export const READ_FLAGS = {
  tail: { type: COLUMN, help: "Where each edge starts: a column's name, or its position from 1" },
  head: { type: COLUMN, help: "Where each edge ends" },
  weight: { type: COLUMN, help: 'The weights. "none" makes them all 1' },
  time: { type: COLUMN, help: "When each event happened, which a half-life counts from" },
  labelColumn: { type: COLUMN, help: "The labels" },
  ttlColumn: { type: COLUMN, help: "The TTLs, as seconds or durations" },
  expiresColumn: { type: COLUMN, help: "The deadlines" },
  key: { type: COLUMN, help: "The keys, in a list of vertices" },
  value: { type: COLUMN, help: "Their values. Default: an object of the other columns" },
  tailPrefix: { type: PREFIX, help: "Goes before each tail" },
  headPrefix: { type: PREFIX, help: "Goes before each head" },
  keyPrefix: { type: PREFIX, help: "Goes before every key" },
  normalize: { help: "Compose the accents in keys and labels (Unicode NFC)" },
  format: { type: FORMAT, help: `${FORMATS.join(", ")}. Default: detected, as the rest are` },
  encoding: { type: textNamed("name"), help: "Such as utf-8, windows-1251 or shift_jis" },
  separator: { type: SEPARATOR, help: "One character, or comma, semicolon, tab or space" },
  header: { help: "The table has a row that names its columns" },
  noHeader: { help: "It has none" },
  decimal: { type: oneOf([".", ","], "mark"), help: 'The decimal mark: "." or ","' },
  dates: {
    type: oneOf(DATE_STYLES, "style"),
    help: "dmy or mdy for 01/02/2024; seconds, milliseconds or spreadsheet for numbers",
  },
} as const satisfies Flags;

/** Picks the reader's options out of a command's input. */
export function readOptions(input: FlagValues<typeof READ_FLAGS>, path: string): ReadOptions {
  const own = Object.entries(input).filter(([name]) => Object.hasOwn(READ_FLAGS, name));
  const { header, noHeader, ...options } = Object.fromEntries(own) as typeof input;
  if (header && noHeader) throw new UsageError("give --header or --no-header, not both");
  return {
    ...options,
    header: header || (noHeader ? false : undefined),
    fileName: path,
    optionStyle: "flags",
  };
}
