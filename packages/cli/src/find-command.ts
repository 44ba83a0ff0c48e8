import { quote } from "@lantern/core/internal/api";
import type { Command } from "./command.js";
import { COMMANDS } from "./commands/index.js";
import { closest, didYouMean } from "./grammar/did-you-mean.js";
import type { Word } from "./grammar/words.js";
import { UsageError } from "./usage-error.js";

const ALIASES = new Map([
  ["quit", "exit"],
  ["?", "help"],
]);

/** The command that `words` start with, in any letter case, and the words after its name. */
export function matchCommand(words: readonly Word[]): { name: string; rest: Word[] } | undefined {
  for (const length of [2, 1]) {
    const typed = typedName(words, length).toLowerCase();
    const name = ALIASES.get(typed) ?? typed;
    if (COMMANDS.has(name)) return { name, rest: words.slice(length) };
  }
  return undefined;
}

export async function loadCommand(name: string): Promise<Command> {
  const load = COMMANDS.get(name);
  if (!load) throw new UsageError(`there is no command ${quote(name)}`);
  return (await load()).default;
}

/** The two-word commands that start with `verb`. */
export function commandsUnder(verb: string): string[] {
  return [...COMMANDS.keys()].filter((name) => name.startsWith(`${verb.toLowerCase()} `));
}

/** The error for words that name no command, with the usage of what they may have meant. */
export async function unknownCommand(words: readonly Word[]): Promise<UsageError> {
  const { usageLine } = await import("./help.js");
  const names = [...COMMANDS.keys()];
  const verb = words[0].text;
  const verbs = names.map((name) => name.split(" ")[0]);
  const nearVerb = closest(verb, verbs);
  const family = nearVerb === undefined ? [] : commandsUnder(nearVerb);
  const noun = closest(
    words[1]?.text ?? "",
    family.map((name) => name.split(" ")[1]),
  );
  const guess = noun === undefined ? nearVerb : `${nearVerb} ${noun}`;
  const meant = guess !== undefined && COMMANDS.has(guess) ? [guess] : family;
  const usage = await Promise.all(
    meant.map(async (name) => usageLine(name, await loadCommand(name))),
  );

  if (guess === verb.toLowerCase()) {
    const nouns = family
      .map((name) => name.split(" ")[1])
      .join(", ")
      .replace(/, (\S+)$/, " or $1");
    return new UsageError(`${quote(guess)} must be followed by ${nouns}`, usage);
  }
  const typed = typedName(words, noun === undefined ? 1 : 2);
  const hint = guess === undefined ? '. "help" lists them' : didYouMean(guess, [guess]);
  return new UsageError(
    `there is no command ${quote(typed)}${hint}`,
    usage.length > 0 ? usage : ["<command> [arguments] [options]"],
  );
}

function typedName(words: readonly Word[], length: number): string {
  return words
    .slice(0, length)
    .map(({ text }) => text)
    .join(" ");
}
