// Splits a line into words. A quote is special only where a word or a flag's value begins, and a
// backslash only inside double quotes, so O'Hare, {"a":1} and C:\data need no quoting.
import { quote } from "@lantern/core/internal/api";
import { hasControls, quoted } from "../output/escape.js";
import { UsageError } from "../usage-error.js";

export interface Word {
  text: string;
  /** A quoted word is never a flag, and as a value it is a string. */
  quoted: boolean;
}

export interface LineWord extends Word {
  /** Where it starts in the line. */
  start: number;
}

const ESCAPES: Record<string, string> = { b: "\b", f: "\f", n: "\n", r: "\r", t: "\t" };
const ESCAPE = /\\(?:([bfnrt])|(["'\\/])|u([\da-fA-F]{4})|u\{(10[\da-fA-F]{4}|[\da-fA-F]{1,5})\})/y;
const WORD_START = /\S/g;
const BARE_WORD = /--[\w-]+=(?=["'])|\S+/y;

/**
 * A `#` starts a comment at the start of the line or on its own, so `#rust` can be a key.
 * `unfinished` lets the line end inside quotes, as it may while it is being typed.
 */
export function splitWords(line: string, unfinished: boolean = false): LineWord[] {
  const words: LineWord[] = [];
  for (let at = 0; ;) {
    WORD_START.lastIndex = at;
    const start = WORD_START.exec(line)?.index;
    if (start === undefined) return words;

    let bare = "";
    if (!isQuote(line[start])) {
      BARE_WORD.lastIndex = start;
      bare = BARE_WORD.exec(line)?.[0] ?? "";
      if (bare === "#" || (words.length === 0 && bare.startsWith("#"))) return words;
    }
    at = start + bare.length;
    if (isQuote(line[at])) {
      const { text, end } = readQuoted(line, at, unfinished);
      words.push({ text: bare + text, quoted: bare === "", start });
      at = end;
    } else {
      words.push({ text: bare, quoted: false, start });
    }
  }
}

/** The word that `splitWords` reads back as `text`, and that is not taken for a flag. */
export function asWord(text: string): string {
  return /^[^\s"'#-]\S*$|^#\S+$/.test(text) && !hasControls(text) ? text : quoted(text);
}

function isQuote(character: string | undefined): boolean {
  return character === '"' || character === "'";
}

function readQuoted(
  line: string,
  open: number,
  unfinished: boolean,
): { text: string; end: number } {
  const mark = line[open];
  let text = "";
  let at = open + 1;
  while (at < line.length && line[at] !== mark) {
    if (line[at] === "\\" && mark === '"') {
      const { character, length } = readEscape(line, at);
      text += character;
      at += length;
    } else {
      text += line[at++];
    }
  }
  if (at === line.length && !unfinished) {
    throw new UsageError(`the ${mark} at column ${open + 1} is never closed`);
  }
  if (/\S/.test(line[at + 1] ?? "")) {
    throw new UsageError(`a space must follow the closing ${mark} at column ${at + 1}`);
  }
  return { text, end: at + 1 };
}

function readEscape(line: string, at: number): { character: string; length: number } {
  ESCAPE.lastIndex = at;
  const match = ESCAPE.exec(line);
  if (!match) {
    throw new UsageError(
      `the backslash before ${quote(line[at + 1] ?? "")} at column ${at + 1} starts no escape: ` +
        "write \\\\ for a backslash, or use single quotes",
    );
  }
  const [{ length }, letter, itself, unit, codePoint] = match;
  if (letter) return { character: ESCAPES[letter], length };
  return { character: itself ?? String.fromCodePoint(parseInt(unit ?? codePoint, 16)), length };
}
