// Bytes to text, as people's editors and spreadsheets save them.
//
// A byte-order mark decides the encoding. Without one, the first character beyond ASCII does: the
// text is UTF-8 if that character is, and Windows-1252 if not. So the answer never depends on where
// chunks end. Bytes that contradict the choice are an error, never a replacement character.
import { invalid, mustBe } from "../api/arguments.js";
import type { LanternError } from "../lantern-error.js";
import { decodeWindows1252, firstUnlikelyIndex } from "./windows-1252.js";

export interface DecodeOptions {
  /** A WHATWG label, such as `"shift_jis"`. A byte-order mark overrules it. Default: detected. */
  encoding?: string;
  /** How messages tell the user to name an encoding, such as `"--encoding"`. */
  encodingOption?: string;
}

export interface DecodedText {
  text: string;
  /** The WHATWG name, such as `"utf-8"`, `"utf-16le"` or `"windows-1252"`. */
  encoding: string;
}

/** Decodes a whole file, and drops its byte-order mark. */
export function decodeText(bytes: Uint8Array, options?: DecodeOptions): DecodedText {
  const decoder = new ChunkDecoder(options);
  const text = decoder.end(bytes);
  return { text, encoding: decoder.encoding };
}

/** Decodes a stream. A chunk of text may end anywhere but inside a character. */
export async function* decodeChunks(
  chunks: AsyncIterable<Uint8Array> | Iterable<Uint8Array>,
  decoder: ChunkDecoder = new ChunkDecoder(),
): AsyncGenerator<string, void> {
  for await (const chunk of chunks) {
    const text = decoder.write(chunk);
    if (text !== "") yield text;
  }
  const rest = decoder.end();
  if (rest !== "") yield rest;
}

const NO_BYTES = new Uint8Array(0);
const MARK_BYTES = 4;
const CONTEXT_LENGTH = 4;
const STRICT_UTF8 = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });
const LENIENT_UTF8 = new TextDecoder("utf-8", { ignoreBOM: true });

export class ChunkDecoder {
  readonly #advice: string;
  #encoding: string | undefined;
  #isGuess = false;
  #hasStarted = false;
  #held: Uint8Array = NO_BYTES;
  #other: TextDecoder | undefined;
  #context = "";
  #line = 1;

  constructor({ encoding, encodingOption }: DecodeOptions = {}) {
    this.#encoding = encoding === undefined ? undefined : canonicalName(encoding);
    const orName = encodingOption ? `, or name its encoding with ${encodingOption}` : "";
    this.#advice = `save the file as UTF-8${orName}`;
  }

  /** The encoding of what has been read so far. */
  get encoding(): string {
    return this.#encoding ?? "utf-8";
  }

  write(bytes: Uint8Array): string {
    return this.#decode(bytes, false);
  }

  end(bytes: Uint8Array = NO_BYTES): string {
    return this.#decode(bytes, true);
  }

  #decode(chunk: Uint8Array, isLast: boolean): string {
    let bytes = this.#held.length === 0 ? chunk : joinBytes([this.#held, chunk]);
    this.#held = NO_BYTES;
    if (!this.#hasStarted) {
      if (bytes.length < MARK_BYTES && !isLast) {
        this.#held = new Uint8Array(bytes);
        return "";
      }
      bytes = this.#withoutMark(bytes);
    }
    const text =
      this.encoding === "utf-8"
        ? this.#utf8(bytes, isLast)
        : this.encoding === "windows-1252"
          ? this.#windows1252(bytes)
          : this.#otherEncoding(bytes, isLast);
    this.#line += countLineFeeds(text);
    return text;
  }

  #withoutMark(bytes: Uint8Array): Uint8Array {
    this.#hasStarted = true;
    const [a, b, c, d] = bytes;
    const marked = (encoding: string, length: number): Uint8Array => {
      this.#encoding = encoding;
      return bytes.subarray(length);
    };
    if ((a === 0xff && b === 0xfe && c === 0 && d === 0) || (a === 0 && b === 0 && c === 0xfe)) {
      throw invalid("the text is UTF-32: save the file as UTF-8");
    }
    if (a === 0xef && b === 0xbb && c === 0xbf) return marked("utf-8", 3);
    if (a === 0xff && b === 0xfe) return marked("utf-16le", 2);
    if (a === 0xfe && b === 0xff) return marked("utf-16be", 2);
    if (this.#encoding !== undefined) return bytes;
    if (a > 0 && b === 0 && c > 0 && d === 0) return marked("utf-16le", 0);
    if (a === 0 && b > 0 && c === 0 && d > 0) return marked("utf-16be", 0);
    return bytes;
  }

  // Holding a cut character back by hand keeps to TextDecoder's one-shot path, which is faster.
  #utf8(bytes: Uint8Array, isLast: boolean): string {
    const whole = bytes.subarray(0, isLast ? bytes.length : wholeUtf8Length(bytes));
    try {
      const text = STRICT_UTF8.decode(whole);
      if (text.length < whole.length) this.#encoding = "utf-8";
      this.#held = new Uint8Array(bytes.subarray(whole.length));
      return text;
    } catch (error) {
      if (!(error instanceof TypeError)) throw error;
    }
    const text = LENIENT_UTF8.decode(whole);
    const before = text.slice(0, text.indexOf("\ufffd"));
    if (this.#encoding !== undefined || /[\u0080-\uffff]/.test(before)) {
      throw this.#error(before, "has a byte that is not UTF-8, in text that otherwise is");
    }
    this.#encoding = "windows-1252";
    this.#isGuess = true;
    return this.#windows1252(bytes);
  }

  #windows1252(bytes: Uint8Array): string {
    const text = decodeWindows1252(bytes);
    if (!this.#isGuess) return text;
    const seen = this.#context + text;
    const index = firstUnlikelyIndex(seen);
    if (index >= 0) {
      const problem = "is in an encoding that is neither all UTF-8 nor all Windows-1252";
      throw this.#error(seen.slice(this.#context.length, index), problem);
    }
    this.#context = seen.slice(-CONTEXT_LENGTH);
    return text;
  }

  #otherEncoding(bytes: Uint8Array, isLast: boolean): string {
    this.#other ??= new TextDecoder(this.encoding, { fatal: true, ignoreBOM: true });
    try {
      return this.#other.decode(bytes, { stream: !isLast });
    } catch {
      throw this.#error("", `or a later one has bytes that are not ${this.encoding}`);
    }
  }

  #error(textBefore: string, problem: string): LanternError {
    return invalid(`line ${this.#line + countLineFeeds(textBefore)} ${problem}: ${this.#advice}`);
  }
}

export function joinBytes(parts: readonly Uint8Array[]): Uint8Array {
  const joined = new Uint8Array(parts.reduce((length, part) => length + part.length, 0));
  let offset = 0;
  for (const part of parts) {
    joined.set(part, offset);
    offset += part.length;
  }
  return joined;
}

function canonicalName(label: string): string {
  try {
    return new TextDecoder(label).encoding;
  } catch {
    throw mustBe("the encoding", "a known one, such as utf-8, windows-1251 or shift_jis", label);
  }
}

/** How many of the bytes come before a character that the end cuts short. */
function wholeUtf8Length(bytes: Uint8Array): number {
  for (let back = 1; back <= Math.min(3, bytes.length); back++) {
    const byte = bytes[bytes.length - back];
    if (byte < 0x80) break;
    if (byte < 0xc0) continue;
    const needed = byte >= 0xf0 ? 4 : byte >= 0xe0 ? 3 : 2;
    return back < needed ? bytes.length - back : bytes.length;
  }
  return bytes.length;
}

function countLineFeeds(text: string): number {
  let count = 0;
  for (let at = text.indexOf("\n"); at >= 0; at = text.indexOf("\n", at + 1)) count++;
  return count;
}
