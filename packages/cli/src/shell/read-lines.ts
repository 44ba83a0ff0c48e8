// Cuts a script into lines before decoding them, so that bad bytes fail at their own line, after
// the lines above have run. Until then a line is held as code units: bytes, or UTF-16's pairs.
import { invalid } from "@lantern/core/internal/api";
import { isUtf8 } from "node:buffer";

/** Room for the largest value with every byte escaped. */
export const MAX_LINE_LENGTH = 8 * 2 ** 20;

type Encoding = "utf8" | "utf16le" | "utf16be";

/** Reads UTF-8 or UTF-16, with or without a byte-order mark, and any line ending. */
export async function* readLines(chunks: AsyncIterable<Buffer>): AsyncGenerator<string> {
  let encoding: Encoding | undefined;
  let held = Buffer.alloc(0);
  let line = "";
  let endedOnReturn = false;

  for await (const chunk of chunks) {
    held = Buffer.concat([held, chunk]);
    if (held.length < 2 && encoding !== "utf8") continue;
    encoding ??= detectEncoding(held);
    const whole = encoding === "utf8" ? held.length : held.length - (held.length % 2);
    const units = codeUnits(held.subarray(0, whole), encoding);
    held = held.subarray(whole);

    const pieces = (endedOnReturn ? units.replace(/^\n/, "") : units).split(/\r\n|\r|\n/);
    endedOnReturn = units.endsWith("\r");
    for (const [index, piece] of pieces.entries()) {
      line += piece;
      if (line.length > MAX_LINE_LENGTH) throw invalid("the line is longer than 8 MiB");
      if (index === pieces.length - 1) break;
      yield decode(line, encoding);
      line = "";
    }
  }
  if (encoding !== undefined && held.length > 0)
    throw invalid("the script ends inside a character");
  line += held.toString("latin1");
  if (line !== "") yield decode(line, encoding ?? "utf8");
}

/** A script starts with a byte-order mark or with ASCII, and either gives UTF-16 away. */
function detectEncoding([first, second]: Buffer): Encoding {
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return "utf16le";
  if ((first === 0xfe && second === 0xff) || first === 0) return "utf16be";
  return "utf8";
}

function codeUnits(bytes: Buffer, encoding: Encoding): string {
  if (encoding === "utf8") return bytes.toString("latin1");
  return (encoding === "utf16be" ? bytes.swap16() : bytes).toString("utf16le");
}

function decode(units: string, encoding: Encoding): string {
  const bytes = encoding === "utf8" ? Buffer.from(units, "latin1") : undefined;
  if (units.includes("\0") || !(bytes ? isUtf8(bytes) : units.isWellFormed())) {
    throw invalid("the line is neither UTF-8 nor UTF-16 text: save the script as UTF-8");
  }
  return (bytes?.toString() ?? units).replace(/^\ufeff/, "");
}
