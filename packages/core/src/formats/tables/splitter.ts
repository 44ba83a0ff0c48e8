// Splits text into rows of cells: RFC 4180, and what people do beyond it.
//
// Any line ending ends a row. Spaces around a cell are dropped, and those inside quotes are kept. A
// quote opens a quoted cell only at a cell's start. A row whose quotes do not close properly is
// reported, and splitting goes on from its second line, so one stray quote costs one row.
//
// This is not a library's parser for two reasons. csv-parse 7, set to trim cells, take any line ending
// and count lines, is too slow for an import (bench/import measures both). Papa Parse 5 misreads: it
// splits `a, "b,c"` inside the quotes, and joins rows whose line endings differ. The tests hold this
// splitter equal to csv-parse on well-formed text.
import { MAX_ROW_LENGTH, rowTooLong } from "../limits.js";

export interface RowSink {
  row(cells: string[], line: number): void;
  comment(text: string, line: number): void;
  broken(line: number, cellIndex: number, reason: string): void;
}

/** As a separator, it stands for any run of spaces and tabs. */
export const WHITESPACE = " ";

const [TAB, LF, CR, SPACE, QUOTE, HASH, PERCENT, BRACE] = [...'\t\n\r "#%{'].map((c) =>
  c.charCodeAt(0),
);
/** The text ends before the row does. */
const INCOMPLETE = -1;
const LINE_BREAK = /\r\n?|\n/g;

export class Splitter {
  readonly #separator: number;
  readonly #sink: RowSink;
  #pending = "";
  #retryLength = 0;
  #line = 1;
  #isLast = false;

  constructor(separator: string, sink: RowSink) {
    this.#separator = separator.charCodeAt(0);
    this.#sink = sink;
  }

  write(chunk: string): void {
    this.#pending += chunk;
    // Waiting until a long row has doubled keeps the cost of trying again linear.
    if (this.#pending.length >= this.#retryLength) this.#split();
    if (this.#pending.length > MAX_ROW_LENGTH) throw rowTooLong(this.#line);
  }

  end(): void {
    this.#isLast = true;
    this.#pending += "\n";
    this.#split();
  }

  #split(): void {
    const text = this.#pending;
    // Every row that is tried ends in a whole line break, so scanning needs no test for the end.
    const searchFrom = text.length - (text.endsWith("\r") ? 2 : 1);
    const end = searchFrom < 0 ? 0 : lastLineBreak(text, searchFrom) + 1;
    let at = 0;
    while (at < end) {
      const next = this.#row(text, at, end);
      if (next === INCOMPLETE) break;
      at = next;
    }
    this.#pending = text.slice(at);
    this.#retryLength = Math.min(2 * this.#pending.length, MAX_ROW_LENGTH);
  }

  /** Hands on the row at `start`, and says where the next begins. */
  #row(text: string, start: number, end: number): number {
    const separator = this.#separator;
    const isSpaced = separator === SPACE;
    const cells: string[] = [];
    let at = start;
    let innerBreaks = 0;
    for (;;) {
      at = this.#skipBlanks(text, at);
      let code = text.charCodeAt(at);
      if (code === HASH || code === PERCENT) {
        if (cells.length === 0 && this.#isComment(text, at)) {
          this.#sink.comment(text.slice(at, lineEnd(text, at)), this.#line++);
          return afterLineBreak(text, lineEnd(text, at));
        }
        if (isSpaced && code === HASH && text.charCodeAt(at + 1) <= SPACE) at = lineEnd(text, at);
        code = text.charCodeAt(at);
      }
      if (isSpaced && (code === LF || code === CR)) break;
      const close = code === QUOTE ? closingQuote(text, at, end) : at;
      const mayYetClose = !this.#isLast && text.length - start <= MAX_ROW_LENGTH;
      if (close === INCOMPLETE && mayYetClose) return INCOMPLETE;
      if (code === QUOTE && close !== INCOMPLETE && this.#endsCell(text, close + 1)) {
        const cell = text.slice(at + 1, close);
        innerBreaks += cell.match(LINE_BREAK)?.length ?? 0;
        cells.push(cell.replaceAll('""', '"'));
        at = this.#skipBlanks(text, close + 1);
      } else if (code === QUOTE && separator !== TAB) {
        // Tab-separated files are often written with no quoting at all, so there a quote is text.
        const reason =
          close === INCOMPLETE ? "a quote is never closed" : "text follows a closing quote";
        this.#sink.broken(this.#line++, cells.length, reason);
        return afterLineBreak(text, lineEnd(text, start));
      } else {
        // NetworkX ends each row of an edge list with a Python dictionary.
        const isDictionary = isSpaced && code === BRACE && cells.length === 2;
        const cellEnd = isDictionary ? lineEnd(text, at) : this.#bareEnd(text, at);
        const cell = text.slice(at, cellEnd);
        const isTrim = isVisibleAscii(code) && isVisibleAscii(text.charCodeAt(cellEnd - 1));
        cells.push(isTrim ? cell : cell.trim());
        at = cellEnd;
      }
      if (isSpaced) continue;
      if (text.charCodeAt(at) !== separator) break;
      at++;
    }
    this.#sink.row(cells, this.#line);
    this.#line += 1 + innerBreaks;
    return afterLineBreak(text, at);
  }

  #skipBlanks(text: string, from: number): number {
    const tab = this.#separator === TAB ? SPACE : TAB;
    let at = from;
    for (let code = text.charCodeAt(at); code === SPACE || code === tab;)
      code = text.charCodeAt(++at);
    return at;
  }

  #bareEnd(text: string, from: number): number {
    const separator = this.#separator;
    const alias = separator === SPACE ? TAB : separator;
    for (let at = from; ; at++) {
      const code = text.charCodeAt(at);
      if (code === separator || code === alias || code === LF || code === CR) return at;
    }
  }

  #endsCell(text: string, at: number): boolean {
    const next = this.#separator === SPACE ? at : this.#skipBlanks(text, at);
    return this.#bareEnd(text, next) === next;
  }

  /** Between commas or tabs, `#tag` is a key and only `# note` is a comment. */
  #isComment(text: string, at: number): boolean {
    const next = text.charCodeAt(at + 1);
    if (this.#separator === SPACE) return true;
    return next === SPACE || next === LF || next === CR || next === text.charCodeAt(at);
  }
}

function isVisibleAscii(code: number): boolean {
  return code > SPACE && code < 0x7f;
}

function closingQuote(text: string, open: number, end: number): number {
  for (let at = text.indexOf('"', open + 1); at >= 0 && at < end; at = text.indexOf('"', at + 2)) {
    if (text.charCodeAt(at + 1) !== QUOTE) return at;
  }
  return INCOMPLETE;
}

function lastLineBreak(text: string, from: number): number {
  let at = from;
  while (at >= 0 && text.charCodeAt(at) !== LF && text.charCodeAt(at) !== CR) at--;
  return at;
}

function lineEnd(text: string, from: number): number {
  let at = from;
  while (text.charCodeAt(at) !== LF && text.charCodeAt(at) !== CR) at++;
  return at;
}

function afterLineBreak(text: string, at: number): number {
  return text.charCodeAt(at) === CR && text.charCodeAt(at + 1) === LF ? at + 2 : at + 1;
}
