import type { Command, Flags, Parameter, Source } from "./command.js";
import { SECTIONS } from "./commands/index.js";
import { flagName } from "./grammar/read-input.js";
import { LINE_FLAGS, START_FLAGS, ownFlags } from "./options.js";

const PAGE_WIDTH = 80;
const MAX_TERM_WIDTH = 38;

type Row = [term: string, description: string];

export function usageLine(name: string, command: Command): string {
  const options = Object.keys(ownFlags(command)).length > 0 ? " [options]" : "";
  return synopsis(name, command, true) + options;
}

export function commandHelp(name: string, command: Command, source: Source): string {
  const program = source === "arguments" ? "lantern " : "";
  const parameters = Object.entries(command.parameters ?? {}).flatMap(([name, { help }]): Row[] =>
    help ? [[name, help]] : [],
  );
  return paragraphs([
    `Usage: ${program}${usageLine(name, command)}`,
    `${command.summary}.`,
    command.details,
    section("Arguments", parameters),
    section("Options", flagRows(ownFlags(command))),
    command.examples && ["Examples:", ...command.examples].join(`\n  ${program}`),
  ]);
}

/** Loads every command, which nothing else does. */
export async function overview(source: Source): Promise<string> {
  const sections: [string, Row[]][] = [];
  for (const [title, commands] of Object.entries(SECTIONS)) {
    const rows = Object.entries(commands).map(async ([name, load]): Promise<Row> => {
      const command = (await load()).default;
      return [synopsis(name, command, false), command.summary];
    });
    sections.push([title, await Promise.all(rows)]);
  }
  const isProcess = source === "arguments";
  return paragraphs([
    isProcess &&
      "Usage: lantern [options] <command>   Run one command\n" +
        "       lantern [options]             Open the shell, or run a script from\n" +
        "                                     standard input",
    ...sections.map(([title, rows]) => section(title, rows, MAX_TERM_WIDTH)),
    section("Options", flagRows(isProcess ? START_FLAGS : LINE_FLAGS)),
    `"${isProcess ? "lantern " : ""}help <command>" gives a command's options and examples.`,
  ]);
}

function synopsis(name: string, command: Command, withChoices: boolean): string {
  const show = ([name, { type, optional, many }]: [string, Parameter]): string => {
    // A type whose placeholder lists its choices shows them, unless they are only true and false.
    const listsChoices = withChoices && /\|.*\|/.test(type.placeholder);
    const text = listsChoices ? type.placeholder : many ? `${name}...` : name;
    return optional ? `[${text}]` : listsChoices ? text : `<${text}>`;
  };
  return [name, ...Object.entries(command.parameters ?? {}).map(show)].join(" ");
}

function flagRows(flags: Flags): Row[] {
  return Object.entries(flags).map(([name, { type, short, help, many, variable }]) => [
    `${short ? `-${short},` : "   "} ${flagName(name)}${type ? ` <${type.placeholder}>` : ""}`,
    `${help}${many ? " (repeatable)" : ""}${variable ? ` [${variable}]` : ""}`,
  ]);
}

function section(title: string, rows: Row[], fixedWidth?: number): string | undefined {
  if (rows.length === 0) return undefined;
  const fitting = rows.map(([term]) => term.length).filter((length) => length <= MAX_TERM_WIDTH);
  const width = fixedWidth ?? Math.max(0, ...fitting);
  const margin = `\n${" ".repeat(width + 4)}`;
  const lines = rows.map(([term, description]) => {
    const start = term.length > width ? term + margin : `${term.padEnd(width)}  `;
    return start + wrap(description, PAGE_WIDTH - width - 4).join(margin);
  });
  return [`${title}:`, ...lines].join("\n  ");
}

function wrap(text: string, width: number): string[] {
  const lines: string[] = [];
  for (const word of text.split(" ")) {
    const last = lines.length - 1;
    if (last >= 0 && lines[last].length + 1 + word.length <= width) lines[last] += ` ${word}`;
    else lines.push(word);
  }
  return lines;
}

function paragraphs(parts: (string | false | undefined)[]): string {
  return `${parts.filter(Boolean).join("\n\n")}\n`;
}
