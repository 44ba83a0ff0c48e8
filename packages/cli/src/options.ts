// The flags that belong to no one command.
import type { Command, FlagValues, Flags } from "./command.js";
import { DURATION_MS, FILE, oneOf, textNamed, wholeNumber } from "./grammar/word-types.js";
import { DATA_FORMATS, PICTURE_FORMATS } from "./output/result.js";

export const DEFAULT_HOST = "localhost";
export const DEFAULT_PORT = 6380;

/** Given when `lantern` starts, and fixed from then on. */
export const CONNECTION_FLAGS = {
  host: {
    type: textNamed("host"),
    short: "H",
    variable: "LANTERN_HOST",
    help: `A server, or a cluster's nodes as a,b,c:7000. Default: ${DEFAULT_HOST}`,
  },
  port: {
    type: wholeNumber(0, 65_535),
    short: "p",
    variable: "LANTERN_PORT",
    help: `Default: ${DEFAULT_PORT}`,
  },
  token: { type: textNamed("token"), variable: "LANTERN_TOKEN", help: "A bearer token" },
  tls: { variable: "LANTERN_TLS", help: "Use TLS; the next three imply it" },
  caCert: { type: FILE, variable: "LANTERN_CA_CERT", help: "The authority to trust, as PEM" },
  clientCert: { type: FILE, variable: "LANTERN_CLIENT_CERT", help: "For mutual TLS, as PEM" },
  clientKey: { type: FILE, variable: "LANTERN_CLIENT_KEY", help: "Its private key, as PEM" },
  consistency: {
    type: oneOf(["session", "strong"], "consistency"),
    variable: "LANTERN_CONSISTENCY",
    help: "In a cluster, strong reads see every earlier write. Default: session",
  },
} as const satisfies Flags;

/** Given at the start they hold for every command, and on a line for that line. */
export const LINE_FLAGS = {
  output: {
    type: oneOf([...DATA_FORMATS, ...PICTURE_FORMATS], "format"),
    short: "o",
    variable: "LANTERN_OUTPUT",
    help: "text (default), json or table; for a graph also tree, dot, mermaid or svg",
  },
  timeout: {
    type: DURATION_MS,
    variable: "LANTERN_TIMEOUT",
    help: "How long each call may take. Default: 30s",
  },
  quiet: { short: "q", variable: "LANTERN_QUIET", help: "Leave out the OK lines" },
  help: { short: "h", help: "Show help" },
} as const satisfies Flags;

export const START_FLAGS = {
  ...CONNECTION_FLAGS,
  ...LINE_FLAGS,
  version: { short: "V", help: "Show the version" },
} as const satisfies Flags;

export const DRAWING_FLAGS = {
  output: {
    ...LINE_FLAGS.output,
    variable: undefined,
    help: "text (default), json, table, tree, dot, mermaid or svg",
  },
  save: {
    type: FILE,
    help: "Write the result to a file; .svg, .dot, .mmd or .json sets the format",
  },
} as const satisfies Flags;

export type Options = FlagValues<typeof START_FLAGS>;

/** The flags that a command's help lists. */
export function ownFlags(command: Command): Flags {
  return { ...command.flags, ...(command.draws ? DRAWING_FLAGS : {}) };
}
