import type { Command, Source } from "./command.js";
import { loadCommand, matchCommand, unknownCommand } from "./find-command.js";
import {
  type Input,
  flagName,
  readFlags,
  readParameters,
  separateFlags,
  withDefaults,
} from "./grammar/read-input.js";
import type { Word } from "./grammar/words.js";
import { CONNECTION_FLAGS, type Options, START_FLAGS, ownFlags } from "./options.js";
import { isPictureFormat } from "./output/result.js";
import { UsageError } from "./usage-error.js";

/** A command with its words read, ready to run. */
export interface Invocation {
  name: string;
  command: Command;
  input: Input;
  /** Only those that the words gave. */
  options: Partial<Options> & { save?: string };
}

/** Reads a line of the shell, or the arguments of the process. Either way it changes nothing. */
export async function readInvocation(words: readonly Word[], source: Source): Promise<Invocation> {
  const leading = separateFlags(words, START_FLAGS, true);
  if (leading.rest.length === 0) return helpInvocation([]);
  const match = matchCommand(leading.rest);
  if (!match) {
    const asksHelp = leading.rest.length === 2 && /^(-h|--help)$/.test(leading.rest[1].text);
    if (asksHelp) return helpInvocation([leading.rest[0].text]);
    throw await unknownCommand(leading.rest);
  }

  const { name } = match;
  const command = await loadCommand(name);
  try {
    if (command.ownsProcess)
      throw new UsageError(`"${name}" runs by itself: "lantern ${name}"`, []);
    const { uses, rest } = separateFlags(match.rest, { ...START_FLAGS, ...ownFlags(command) });
    const isOwn = (use: { name: string }): boolean => Object.hasOwn(command.flags ?? {}, use.name);
    const options: Invocation["options"] = readFlags([
      ...leading.uses,
      ...uses.filter((use) => !isOwn(use)),
    ]);
    if (options.help) return await helpInvocation([name]);
    checkOptions(options, name, command, source);
    const input = readFlags(uses.filter(isOwn));
    readParameters(rest, command.parameters ?? {}, input);
    return { name, command, input: withDefaults(input, command.flags ?? {}), options };
  } catch (error) {
    throw await withUsage(error, name, command);
  }
}

export async function withUsage(error: unknown, name: string, command: Command): Promise<unknown> {
  if (error instanceof UsageError) {
    error.usage ??= [(await import("./help.js")).usageLine(name, command)];
  }
  return error;
}

async function helpInvocation(topic: string[]): Promise<Invocation> {
  const input = { command: topic.length > 0 ? topic : undefined };
  return { name: "help", command: await loadCommand("help"), input, options: {} };
}

function checkOptions(
  options: Partial<Options>,
  name: string,
  command: Command,
  source: Source,
): void {
  const fixed = Object.keys(options).find((option) => option in CONNECTION_FLAGS);
  if (fixed !== undefined && source !== "arguments") {
    throw new UsageError(`${flagName(fixed)} can be given only when lantern starts`);
  }
  if (options.output && isPictureFormat(options.output) && !command.draws) {
    throw new UsageError(`"${name}" gives no graph to draw: --output can be text, json or table`);
  }
}
