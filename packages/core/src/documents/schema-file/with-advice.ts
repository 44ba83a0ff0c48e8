import { LanternError } from "../../lantern-error.js";

export const QUOTING_ADVICE = "put the value in quotes, or on the next line after |-";

/** CEL is full of what YAML takes for its own: colons, braces, `!` and `*`. */
const LOOKS_LIKE_YAML = /^ *(expression|trigger|gtype): +([*!&{["']|.*: )/;

/** Adds the likely cause, where the line that an error names shows one. */
export function withAdvice({ code, message }: LanternError, source: string): LanternError {
  const number = Number(/^line (\d+)/.exec(message)?.[1]);
  const line = source.split(/\r\n?|\n/)[number - 1] ?? "";
  const problem = message.replace(/from line \d+, column \d+$/, "$& of the expression");
  const advice = adviceOn(problem, line);
  return new LanternError(code, advice === undefined ? problem : `${problem}; ${advice}`);
}

function adviceOn(problem: string, line: string): string | undefined {
  if (/no-break|in quotes|twice/.test(problem)) return undefined;
  if (`${line}${problem}`.includes("\u00a0"))
    return "a no-break space may stand where a plain one must";
  if (/[‘’“”]/.test(line)) return "curly quotes may stand where straight ones must";
  return /YAML|anchor/.test(problem) && LOOKS_LIKE_YAML.test(line) ? QUOTING_ADVICE : undefined;
}
