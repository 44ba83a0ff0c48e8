import { readdir } from "node:fs/promises";
import { COMMANDS } from "../commands/index.js";
import { commandsUnder, loadCommand, matchCommand } from "../find-command.js";
import { flagName, separateFlags } from "../grammar/read-input.js";
import type { WordType } from "../grammar/word-types.js";
import { type Word, asWord, splitWords } from "../grammar/words.js";
import { LINE_FLAGS, ownFlags } from "../options.js";
import { quoted } from "../output/escape.js";

/** Some of the keys with this prefix, and whether there are others. */
export type FindKeys = (prefix: string) => Promise<{ keys: string[]; isPartial: boolean }>;

/** What the last word of `line` could become, and that word as typed: readline's convention. */
export async function complete(line: string, findKeys: FindKeys): Promise<[string[], string]> {
  // A letter added to the line either joins the word being typed or starts the next one.
  const words = splitWords(`${line}x`, true);
  const last = words.pop();
  if (!last) return [[], ""];
  const typed = line.slice(last.start);
  const current = { text: last.text.slice(0, -1), quoted: last.quoted };

  const source = await completionsAfter(words, current);
  let candidates: string[];
  if (source === "keys") {
    const { keys, isPartial } = await findKeys(current.text);
    candidates = keys.map((key) => `${spell(key, typed)} `);
    // Readline types out what all candidates share, which the keys not fetched may not.
    if (isPartial) candidates.push(`${typed}…`);
  } else if (source === "files") {
    const paths = await findFiles(current.text);
    candidates = paths.map((path) => spell(path, typed) + (path.endsWith("/") ? "" : " "));
    candidates = candidates.map((word) => word.replace(/\/["']$/, "/"));
  } else {
    candidates = (source ?? []).map((choice) => `${choice} `);
  }
  const fitting = candidates.filter((candidate) => candidate.startsWith(typed));
  // Readline replaces the typed word when it is no prefix of the one candidate, which adds quotes.
  const needsQuotes = typeof source === "string" && candidates.length === 1;
  return [needsQuotes ? candidates : fitting, typed];
}

async function completionsAfter(
  words: Word[],
  current: Word,
): Promise<WordType<unknown>["completions"]> {
  const match = matchCommand(words);
  if (!match) return nextNameWords(words);
  if (match.name === "help") return nextNameWords(match.rest);

  const command = await loadCommand(match.name);
  const flags = { ...LINE_FLAGS, ...ownFlags(command) };
  const { uses, rest } = separateFlags(match.rest, flags);
  const lastUse = uses.at(-1);
  if (lastUse?.flag.type && !lastUse.value) return lastUse.flag.type.completions;

  const parameters = Object.values(command.parameters ?? {});
  const parameter = parameters[rest.length] ?? parameters.find(({ many }) => many);
  const wantsFlag = !current.quoted && current.text.startsWith("-");
  return parameter && !wantsFlag ? parameter.type.completions : Object.keys(flags).map(flagName);
}

function nextNameWords(words: Word[]): string[] {
  if (words.length === 0)
    return [...new Set([...COMMANDS.keys()].map((name) => name.split(" ")[0]))];
  return words.length === 1 ? commandsUnder(words[0].text).map((name) => name.split(" ")[1]) : [];
}

/** Keeps to the kind of quote that the user has opened. */
function spell(text: string, typed: string): string {
  if (typed.startsWith("'") && quoted(text) === `"${text}"` && !text.includes("'"))
    return `'${text}'`;
  return /^["']/.test(typed) ? quoted(text) : asWord(text);
}

async function findFiles(prefix: string): Promise<string[]> {
  const folder = prefix.slice(0, prefix.lastIndexOf("/") + 1);
  const entries = await readdir(folder || ".", { withFileTypes: true });
  return entries
    .filter(({ name }) => prefix !== folder || !name.startsWith("."))
    .map((entry) => folder + entry.name + (entry.isDirectory() ? "/" : ""))
    .filter((path) => path.startsWith(prefix));
}
