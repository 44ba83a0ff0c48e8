import { invalid, quote } from "@lantern/core/internal/api";
import { parseArgs, type ParseArgsConfig } from "node:util";
import { GRAPHIK_ALIASES } from "./graphik-aliases.js";
import { type Kind, onOrOff } from "./kinds.js";
import type { ServerOptions } from "./options.js";
import { checked } from "./resolve-settings.js";
import { flagOf, SETTINGS, variableOf } from "./table.js";

export type Environment = Readonly<Record<string, string | undefined>>;

export interface CommandLine {
  action: "serve" | "help" | "version";
  options: ServerOptions;
}

/** As the `lantern` command has them. */
export const SHORT_FLAGS: Record<string, string | undefined> = { host: "H", port: "p" };

/** One way to give a setting. */
interface Spelling {
  name: string;
  flag: string;
  variable: string;
  kind: Kind<unknown>;
  whenOn?: string;
}

/** Ours come first. */
const SPELLINGS = Object.entries(SETTINGS).flatMap(([name, { kind }]): Spelling[] => {
  const ours = { name, flag: flagOf(name), variable: variableOf(name), kind };
  const alias = GRAPHIK_ALIASES[name];
  return alias ? [ours, { ...ours, ...alias, kind: alias.whenOn ? onOrOff : kind }] : [ours];
});

/** A flag wins over its variable. An empty variable counts as unset. */
export function parseCommandLine(argv: readonly string[], env: Environment): CommandLine {
  const flags = readFlags(argv);
  if (flags.has("help")) return { action: "help", options: {} };
  if (flags.has("version")) return { action: "version", options: {} };
  // Ignored, it would leave a node that looks like a replica and is alone.
  if (env.GRAPHIK_JOIN_RAFT) throw invalid("GRAPHIK_JOIN_RAFT is set, but Lantern has no Raft");
  const options: Record<string, unknown> = {};
  const take = ({ name, kind, whenOn }: Spelling, source: string, text?: string): void => {
    if (text === undefined || name in options) return;
    const value = checked(source, kind, kind.parse(text), text);
    if (whenOn === undefined || value) options[name] = whenOn ?? value;
  };
  for (const one of SPELLINGS) take(one, `--${one.flag}`, flags.get(one.flag));
  for (const one of SPELLINGS) take(one, one.variable, env[one.variable] || undefined);
  return { action: "serve", options };
}

/** Gives each flag's text. */
function readFlags(argv: readonly string[]): Map<string, string> {
  const flags = new Map<string, string>();
  const { tokens } = parseArgs({
    args: [...argv],
    options: grammar(),
    strict: false,
    tokens: true,
  });
  for (const token of tokens) {
    if (token.kind === "option-terminator") continue;
    // It is not shown, as it may be the second of two tokens.
    if (token.kind === "positional") throw invalid(`argument ${token.index + 1} is not a flag`);
    if (token.name === "help" || token.name === "version") return new Map([[token.name, ""]]);
    const spelling = SPELLINGS.find(({ flag }) => flag === token.name);
    if (spelling === undefined) throw invalid(`there is no flag ${quote(token.rawName)}`);
    const { flag, kind } = spelling;
    const text = token.value ?? (kind.placeholder === undefined ? "true" : undefined);
    if (text === undefined || (!token.inlineValue && text.startsWith("--"))) {
      throw invalid(`${token.rawName} needs a value: ${kind.expected}`);
    }
    flags.set(flag, kind.repeats && flags.has(flag) ? `${flags.get(flag)},${text}` : text);
  }
  return flags;
}

function grammar(): ParseArgsConfig["options"] {
  const options: ParseArgsConfig["options"] = { help: { type: "boolean", short: "h" } };
  for (const { flag, kind } of SPELLINGS) {
    const type = kind.placeholder === undefined ? "boolean" : "string";
    const short = SHORT_FLAGS[flag];
    options[flag] = short === undefined ? { type } : { type, short };
  }
  return options;
}
