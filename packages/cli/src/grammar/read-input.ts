// Matches words to a command's flags and parameters. Unlike the usual parsers, it takes -1 for an
// argument and knows which words were quoted.
import { quote } from "@lantern/core/internal/api";
import type { Flag, Flags, Parameters } from "../command.js";
import { UsageError } from "../usage-error.js";
import { didYouMean } from "./did-you-mean.js";
import { BOOLEAN } from "./word-types.js";
import type { Word } from "./words.js";

export type Input = Record<string, unknown>;

export interface FlagUse {
  name: string;
  flag: Flag;
  /** `undefined` for a switch, and for a flag that the line ends on. */
  value: Word | undefined;
}

export function flagName(name: string): string {
  return `--${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
}

export function isFlag({ text, quoted }: Word): boolean {
  return !quoted && /^-[-a-zA-Z]/.test(text) && text !== "-Infinity";
}

/** With `leadingOnly`, the first word that is not a flag ends the flags, as `--` always does. */
export function separateFlags(
  words: readonly Word[],
  flags: Flags,
  leadingOnly: boolean = false,
): { uses: FlagUse[]; rest: Word[] } {
  const uses: FlagUse[] = [];
  const rest: Word[] = [];
  for (let at = 0; at < words.length; at++) {
    const word = words[at];
    if (!isFlag(word)) {
      if (leadingOnly) return { uses, rest: words.slice(at) };
      rest.push(word);
    } else if (word.text === "--") {
      return { uses, rest: rest.concat(words.slice(at + 1)) };
    } else {
      const use = readFlag(word.text, flags);
      const hasNext = at + 1 < words.length && !isFlag(words[at + 1]);
      if (use.flag.type && !use.value && hasNext) use.value = words[++at];
      uses.push(use);
    }
  }
  return { uses, rest };
}

function readFlag(text: string, flags: Flags): FlagUse {
  const [, typed, value] = /^(--[^=]*|-.(?=\d)|[^=]*)(?:=|(?=.)|$)(.*)$/s.exec(text) as string[];
  for (const [name, flag] of Object.entries(flags)) {
    if (typed !== flagName(name) && typed !== `-${flag.short ?? ""}`) continue;
    return { name, flag, value: typed === text ? undefined : { text: value, quoted: false } };
  }
  const guess = didYouMean(typed.replace(/^--?/, "--"), Object.keys(flags).map(flagName));
  const hint = guess || ". An argument that starts with a dash goes after --";
  throw new UsageError(`there is no option ${quote(typed)}${hint}`);
}

export function readFlags(uses: readonly FlagUse[]): Input {
  const input: Input = {};
  for (const { name, flag, value } of uses) {
    if (flag.type && !value) {
      throw new UsageError(`${flagName(name)} needs a value: <${flag.type.placeholder}>`);
    }
    const parsed = value ? (flag.type ?? BOOLEAN).parse(value, flagName(name)) : true;
    if (flag.many) ((input[name] ??= []) as unknown[]).push(parsed);
    else if (name in input) throw new UsageError(`${flagName(name)} is given twice`);
    else input[name] = parsed;
  }
  return input;
}

/** Fills in each flag that was not given: from its variable, or with false for a switch. */
export function withDefaults(input: Input, flags: Flags): Input {
  const filled = { ...input };
  for (const [name, { type, variable, many }] of Object.entries(flags)) {
    if (filled[name] !== undefined) continue;
    const text = variable && process.env[variable];
    if (variable && text) {
      const value = (type ?? BOOLEAN).parse({ text, quoted: false }, variable);
      filled[name] = many ? [value] : value;
    } else if (!type) {
      filled[name] = false;
    }
  }
  return filled;
}

/** Adds the parameters to `input`, which holds the flags. */
export function readParameters(words: readonly Word[], parameters: Parameters, input: Input): void {
  let at = 0;
  for (const [name, { type, optional, many }] of Object.entries(parameters)) {
    if (at === words.length) {
      if (optional) continue;
      throw new UsageError(`<${name}> is missing`);
    }
    if (name in input) throw new UsageError(`give <${name}> or ${flagName(name)}, not both`);
    const taken = words.slice(at, many ? words.length : at + 1);
    const values = taken.map((word) => type.parse(word, `<${name}>`));
    input[name] = many ? values : values[0];
    at += taken.length;
  }
  if (at < words.length) {
    const hint = at > 0 ? ". Put quotes around text that has spaces" : "";
    throw new UsageError(`${quote(words[at].text)} is one argument too many${hint}`);
  }
}
