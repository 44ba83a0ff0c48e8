// A command is defined once. Its parsing, usage line, help and completion all come from that
// definition, alike for the shell, scripts and process arguments. To add one, write a file in
// commands/ whose default export is `defineCommand({...})`, and list it in commands/index.ts.
import type { CallOptions, LanternClient } from "@lantern/client";
import type { Connection } from "./connection.js";
import type { WordType } from "./grammar/word-types.js";
import type { OutputFormat, Result } from "./output/result.js";

/** A positional argument. Those that are `optional` or `many` come last. */
export interface Parameter {
  type: WordType<unknown>;
  help?: string;
  optional?: boolean;
  /** Takes all the remaining words, as an array. */
  many?: boolean;
}

/** `minWeight` is typed as `--min-weight`. */
export interface Flag {
  /** Without a type, the flag takes no value and reads as a boolean. */
  type?: WordType<unknown>;
  help: string;
  /** One letter. */
  short?: string;
  /** May be repeated, and reads as an array. */
  many?: boolean;
  /** The environment variable that stands in for it. */
  variable?: string;
}

export type Parameters = Record<string, Parameter>;
export type Flags = Record<string, Flag>;

type Read<Field> = Field extends { type: WordType<infer T> }
  ? Field extends { many: true }
    ? T[]
    : T
  : boolean;

type ParameterValues<P> = {
  [Name in keyof P]: Read<P[Name]> | (P[Name] extends { optional: true } ? undefined : never);
};

export type FlagValues<F> = {
  [Name in keyof F]: Read<F[Name]> | (F[Name] extends { type: object } ? undefined : never);
};

/** Where a command came from. Only with `"arguments"` is standard input free for its data. */
export type Source = "arguments" | "script" | "shell";

/** What a running command can use. */
export interface Context {
  /** Connects on first use. */
  readonly db: LanternClient;
  /** How `db` reaches the server, for a command that changes that. */
  readonly connection: Connection;
  /** Pass these to every call, so that Ctrl-C and `--timeout` reach it. */
  readonly call: CallOptions;
  /** Aborted by Ctrl-C, and when standard output is closed. */
  readonly signal: AbortSignal;
  readonly source: Source;
  readonly output: OutputFormat;
  /** Streams to standard output as it is, waiting while the reader is behind. */
  readonly write: (data: string | Uint8Array) => Promise<void>;
  /** Prints a result in the chosen format, for a command that has more than one. */
  readonly print: (result: Result) => Promise<void>;
  /** One line on standard error, with control characters escaped. */
  readonly note: (line: string) => void;
  /** Makes this the last command of the shell or script. */
  readonly end: () => void;
}

interface Definition<P, F> {
  /** One line, with no full stop. */
  summary: string;
  /** Further paragraphs for the command's own help, wrapped at 80 columns. */
  details?: string;
  examples?: readonly string[];
  parameters?: P;
  /** A flag may share its name with an optional parameter; the user then gives either. */
  flags?: F;
  /** Its result has a `picture`, so it takes `--output tree|dot|mermaid|svg` and `--save`. */
  draws?: boolean;
  /** Prints no `OK` line. */
  quiet?: boolean;
  /** `main` hands it the whole process, so it cannot be a line of the shell or of a script. */
  ownsProcess?: boolean;
}

type Outcome = Promise<Result | void> | Result | void;

export interface Command extends Definition<Parameters, Flags> {
  run(input: Record<string, unknown>, context: Context): Outcome;
}

/** `run` gets the parameters and flags by name, parsed, and returns what is to be printed. */
export function defineCommand<
  const P extends Parameters = Record<never, never>,
  const F extends Flags = Record<never, never>,
>(
  command: Definition<P, F> & {
    run(input: ParameterValues<P> & FlagValues<F>, context: Context): Outcome;
  },
): Command {
  return command;
}
