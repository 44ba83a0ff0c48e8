import { invalid } from "../../api/arguments.js";
import { quote } from "../../quote.js";

const BLANKS = /(?:[ \t\r\n\f\u00a0]+|\/\/[^\r\n]*|#[^\r\n]*|\/\*[^]*?\*\/)*/y;
const MARK = /->|--|[{}[\];,=:+]/y;
const BARE = /(?:-(?=[\d.]))?[\w.\u0080-\uffff]+(?:(?<=\d[eE])[+-]\d+)?/y;
const QUOTED = /"[^"\\]*(?:\\[^][^"\\]*)*"/y;
const KEYWORD = /^(strict|graph|digraph|subgraph|node|edge)$/i;
// The inverse of dotString. Any other escape, such as \l, is kept as it is.
const ESCAPE = /\\(\r\n|["\\nr0\r\n])/g;
const ESCAPED: Record<string, string | undefined> = {
  '"': '"',
  "\\": "\\",
  n: "\n",
  r: "\r",
  0: "\0",
};

/** The tokens of DOT, one at a time. */
export class DotTokens {
  /** `"id"`, `"end"`, a keyword in lower case, or a punctuation mark. */
  kind = "";
  line = 1;
  #value = "";
  #at = 0;
  #countedTo = 0;
  readonly #text: string;

  constructor(text: string) {
    this.#text = text;
    this.#advance();
  }

  /** Passes over the token if it is of this kind. */
  accept(kind: string): boolean {
    if (this.kind !== kind) return false;
    this.#advance();
    return true;
  }

  expect(kind: string): void {
    if (!this.accept(kind)) throw this.unexpected(quote(kind));
  }

  id(): string {
    let id = "";
    do {
      id += this.#value;
      if (!this.accept("id")) throw this.unexpected("a name");
    } while (this.accept("+"));
    return id;
  }

  /** Whether the token is spelt just so in the file. */
  isSpelt(spelling: string): boolean {
    return this.#text.startsWith(spelling, this.#countedTo);
  }

  unexpected(expected: string): Error {
    const found = this.kind === "end" ? "the end of the file" : quote(this.#value);
    return this.error(`expected ${expected}, and found ${found}`);
  }

  error(problem: string): Error {
    return invalid(`the DOT is not valid at line ${this.line}: ${problem}`);
  }

  #advance(): void {
    const text = this.#text;
    this.#match(BLANKS);
    for (; this.#countedTo < this.#at; this.#countedTo++) {
      const character = text[this.#countedTo];
      if (character === "\n" || (character === "\r" && text[this.#countedTo + 1] !== "\n"))
        this.line++;
    }
    [this.kind, this.#value] = this.#at === text.length ? ["end", ""] : this.#token();
  }

  #token(): [kind: string, value: string] {
    const mark = this.#match(MARK);
    if (mark) return [mark, mark];
    const bare = this.#match(BARE);
    // Graphviz reads web-1 as the two nodes web and -1, which nobody means.
    if (bare && /^-[^->]/.test(this.#text.slice(this.#at, this.#at + 2))) {
      throw this.error(`a hyphen follows ${quote(bare)}; a name that holds one needs quotes`);
    }
    if (bare) return [KEYWORD.test(bare) ? bare.toLowerCase() : "id", bare];
    const quoted = this.#match(QUOTED);
    if (quoted)
      return [
        "id",
        quoted.slice(1, -1).replace(ESCAPE, (_, escape: string) => ESCAPED[escape] ?? ""),
      ];
    const character = this.#text[this.#at];
    if (character === "<") return ["id", this.#html()];
    throw this.error(
      character === '"'
        ? "a quote is never closed"
        : `${quote(character)} is out of place; a name that holds it needs quotes`,
    );
  }

  #html(): string {
    const start = this.#at;
    for (let depth = 0; this.#at < this.#text.length;) {
      const character = this.#text[this.#at++];
      if (character === "<") depth++;
      else if (character === ">" && --depth === 0) return this.#text.slice(start + 1, this.#at - 1);
    }
    throw this.error("a < is never closed");
  }

  #match(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.#at;
    const match = pattern.exec(this.#text)?.[0];
    this.#at += match?.length ?? 0;
    return match;
  }
}
