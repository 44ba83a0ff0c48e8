import { invalid, quote } from "@lantern/core/internal/api";
import { parseArgs, type ParseArgsConfig } from "node:util";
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

const NAMES_BY_FLAG = new Map(Object.keys(SETTINGS).map((name) => [flagOf(name), name]));

/** A flag wins over its variable. An empty variable counts as unset. */
export function parseCommandLine(argv: readonly string[], env: Environment): CommandLine {
  const flags = readFlags(argv);
  if (flags.has("help")) return { action: "help", options: {} };
  if (flags.has("version")) return { action: "version", options: {} };
  const options: Record<string, unknown> = {};
  for (const [name, { kind }] of Object.entries(SETTINGS)) {
    const text = flags.get(name) ?? (env[variableOf(name)] || undefined);
    if (text === undefined) continue;
    const source = flags.has(name) ? `--${flagOf(name)}` : variableOf(name);
    options[name] = checked(source, kind, kind.parse(text), text);
  }
  return { action: "serve", options };
}

/** Gives each flag's text, by the name of its setting. */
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
    const name = NAMES_BY_FLAG.get(token.name);
    if (name === undefined) throw invalid(`there is no flag ${quote(token.rawName)}`);
    const { kind } = SETTINGS[name];
    const text = token.value ?? (kind.placeholder === undefined ? "true" : undefined);
    if (text === undefined || (!token.inlineValue && text.startsWith("--"))) {
      throw invalid(`${token.rawName} needs a value: ${kind.expected}`);
    }
    flags.set(name, kind.repeats && flags.has(name) ? `${flags.get(name)},${text}` : text);
  }
  return flags;
}

function grammar(): ParseArgsConfig["options"] {
  const options: ParseArgsConfig["options"] = { help: { type: "boolean", short: "h" } };
  for (const [flag, name] of NAMES_BY_FLAG) {
    const type = SETTINGS[name].kind.placeholder === undefined ? "boolean" : "string";
    const short = SHORT_FLAGS[name];
    options[flag] = short === undefined ? { type } : { type, short };
  }
  return options;
}
