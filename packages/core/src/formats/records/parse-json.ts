import { invalid } from "../../api/arguments.js";
import { quote } from "../../quote.js";

const STRING_OR_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"|-?(?:\d[\d.eE+-]*|Infinity)|NaN/g;
const LONG_INTEGER = /^-?\d{16,}$/;
/** No line of JSON begins so, and engines may give no position for it. */
const STRAY_LINE = /(?<![^\r\n])[ \t]*(?:(```)|\/[/*]|#)/;

/**
 * `JSON.parse`, with two of Python's habits read as text: an integer that a double would change,
 * such as a 64-bit id, and `NaN` and `Infinity`.
 */
export function parseJson(text: string): unknown {
  const mayNeedText = /\d{16}|NaN|Infinity/.test(text);
  const safe = mayNeedText ? text.replace(STRING_OR_NUMBER, asTextIfInexact) : text;
  try {
    return JSON.parse(safe);
  } catch (error) {
    throw invalid(describe((error as Error).message, safe));
  }
}

function asTextIfInexact(token: string): string {
  const isExact = LONG_INTEGER.test(token) ? String(Number(token)) === token : !/[Ny]$/.test(token);
  return isExact ? token : `"${token}"`;
}

/** Engines word this differently, and some quote the input raw. */
function describe(message: string, text: string): string {
  const stray = STRAY_LINE.exec(text);
  if (stray) return at(text, stray.index, `remove the ${stray[1] ? "Markdown fence" : "comment"}`);
  const [, problem, position] = /^([ -~]*?)(?: in JSON)? at position (\d+)/.exec(message) ?? [];
  if (position === undefined) return `the JSON is not valid: ${quote(message)}`;
  return at(text, Number(position), problem);
}

function at(text: string, position: number, problem: string): string {
  const lines = text.slice(0, position).split(/\r\n?|\n/);
  const line = /[\r\n]/.test(text) ? `line ${lines.length}, ` : "";
  return `the JSON is not valid at ${line}character ${lines[lines.length - 1].length + 1}: ${problem}`;
}
