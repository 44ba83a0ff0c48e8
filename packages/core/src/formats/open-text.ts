// From a file's content to its text: gunzip, decoding, and a look at the start.
import { invalid, mustBe } from "../api/arguments.js";
import { ChunkDecoder, decodeChunks, joinBytes } from "./decode-text.js";
import { gunzip } from "./gunzip.js";
import { pastLimit, SAMPLE_LENGTH } from "./limits.js";
import type { Reading } from "./reading.js";
import type { FileContent } from "./types.js";

export interface OpenText {
  /** The first `SAMPLE_LENGTH` characters, however the content was cut into chunks. */
  sample: string;
  /** Whether the sample is all there is. */
  isShort: boolean;
  /** All the text, the sample included. */
  chunks: AsyncIterable<string>;
}

const CHUNK_BYTES = 64 * 1024;
const SIGNATURE_BYTES = 200;
// An editor may save a file in another encoding and leave its claim to be UTF-8 as it was.
const XML_ENCODING = /^<\?xml\s[^>]*?encoding\s*=\s*["'](?!utf-?(?:8|16))([\w.-]+)/i;
const UNREADABLE: [signature: string, advice: string][] = [
  ["PK\x03\x04", "a zip archive or an Excel workbook: unpack it, or save the sheet as CSV"],
  ["\xd0\xcf\x11\xe0", "an Excel workbook: save the sheet as CSV"],
  ["\x28\xb5\x2f\xfd", "compressed with zstd: unpack it, or use gzip"],
  ["\xfd7zXZ", "compressed with xz: unpack it, or use gzip"],
  ["BZh91AY", "compressed with bzip2: unpack it, or use gzip"],
  ["PAR1\x15", "a Parquet file: save it as CSV"],
  ["SQLite format 3", "an SQLite database: save a table as CSV"],
  ["%PDF-", "a PDF"],
  ["\x89PNG", "a picture"],
];

/** Opens the content for `read`, and closes it however that ends. */
export async function* withText<T>(
  content: FileContent,
  reading: Reading,
  read: (text: OpenText) => AsyncIterable<T>,
): AsyncGenerator<T, void> {
  const source = typeof content === "string" ? slices(content) : decoded(content, reading);
  try {
    const [start, chunks] = await peek(source, SAMPLE_LENGTH + 1);
    const text = start.join("");
    const sample = text.slice(0, SAMPLE_LENGTH);
    yield* read({ sample, isShort: text.length <= SAMPLE_LENGTH, chunks });
  } finally {
    await source.return();
  }
}

export async function wholeText({ chunks }: OpenText, maxLength: number): Promise<string> {
  let text = "";
  for await (const chunk of chunks) {
    text += chunk;
    if (text.length <= maxLength) continue;
    const limit = `${maxLength / 2 ** 20} MiB, the limit for this format`;
    throw pastLimit(`the file is larger than ${limit}; CSV and JSON Lines have none`);
  }
  return text;
}

function* slices(content: string): Generator<string, void> {
  for (let at = content.startsWith("\ufeff") ? 1 : 0; at < content.length; at += CHUNK_BYTES) {
    yield content.slice(at, at + CHUNK_BYTES);
  }
}

async function* decoded(
  content: Exclude<FileContent, string>,
  reading: Reading,
): AsyncGenerator<string, void> {
  const { report, options } = reading;
  let source = byteChunks(content);
  const opened = [source];
  try {
    let [start, chunks] = await peek(source, SIGNATURE_BYTES);
    if (signatureOf(start).startsWith("\x1f\x8b")) {
      report.gzip = true;
      opened.unshift((source = gunzip(chunks)));
      [start, chunks] = await peek(source, SIGNATURE_BYTES);
    }
    const signature = signatureOf(start);
    const advice = UNREADABLE.find(([bytes]) => signature.startsWith(bytes))?.[1];
    if (advice !== undefined) throw invalid(`the file is ${advice}`);
    const encoding = options.encoding ?? XML_ENCODING.exec(signature)?.[1];
    const decoder = new ChunkDecoder({ encoding, encodingOption: reading.option("encoding") });
    yield* decodeChunks(chunks, decoder);
    report.encoding = decoder.encoding;
  } finally {
    for (const generator of opened) await generator.return();
  }
}

async function* byteChunks(
  content: Exclude<FileContent, string>,
): AsyncGenerator<Uint8Array, void> {
  const isStream = Symbol.asyncIterator in Object(content) || Symbol.iterator in Object(content);
  for await (const chunk of isStream && !(content instanceof Uint8Array) ? content : [content]) {
    if (!(chunk instanceof Uint8Array)) throw mustBe("the content", "text or bytes", chunk);
    for (let at = 0; at < chunk.length; at += CHUNK_BYTES)
      yield chunk.subarray(at, at + CHUNK_BYTES);
  }
}

function signatureOf(start: Uint8Array[]): string {
  return String.fromCharCode(...joinBytes(start).subarray(0, SIGNATURE_BYTES));
}

/** Reads at least `length` ahead, and gives that and the whole. */
async function peek<T extends { length: number }>(
  source: AsyncGenerator<T, void> | Generator<T, void>,
  length: number,
): Promise<[start: T[], whole: AsyncIterable<T>]> {
  const start: T[] = [];
  for (let seen = 0; seen < length;) {
    const next = await source.next();
    if (next.done) break;
    start.push(next.value);
    seen += next.value.length;
  }
  async function* whole(): AsyncGenerator<T, void> {
    yield* start;
    yield* source;
  }
  return [start, whole()];
}
