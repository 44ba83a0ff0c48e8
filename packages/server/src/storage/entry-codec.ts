// An entry as bytes: the CRC-32 of the rest, the format's version, the time, any idempotency key,
// and the commands, each after its code. Only the first two are fixed for all versions.
import type { Command, Entry, Idempotency } from "@lantern/core/internal/engine";
import { Reader, Writer } from "@lantern/core/internal/wire";
import { crc32 } from "node:zlib";
import { COMMAND_CODECS, type CommandCodec, type Deadlines } from "./command-codecs.js";
import { readList, readNumber, writeNumber } from "./fields.js";
import { damaged, decoding, newer } from "./format-errors.js";

export const ENTRY_VERSION = 1;
const CHECKSUM_BYTES = 4;

const CODECS_BY_CODE = new Map(
  Object.values(COMMAND_CODECS).map((codec) => [codec.code, codec as CommandCodec<Command>]),
);
const writer = new Writer();

class SteppedDeadlines implements Deadlines {
  #previous: number;

  constructor(timeMs: number) {
    this.#previous = timeMs;
  }

  write(to: Writer, deadline: number): void {
    writeNumber(to, deadline, this.#previous);
    this.#previous = deadline;
  }

  read(reader: Reader): number {
    return (this.#previous = readNumber(reader, this.#previous));
  }
}

export function encodeEntry({ timeMs, commands, idempotency }: Entry): Buffer {
  writer.reset();
  writer.length = CHECKSUM_BYTES;
  writer.uint32(ENTRY_VERSION);
  writer.double(timeMs);
  writer.string(idempotency?.key ?? "");
  if (idempotency) {
    writer.uint32(idempotency.fingerprint);
    writeNumber(writer, idempotency.firstSentAfterMs ?? NaN, NaN);
  }
  writeCommands(commands, new SteppedDeadlines(timeMs));
  const bytes = Buffer.from(writer.written());
  bytes.writeUInt32LE(crc32(bytes.subarray(CHECKSUM_BYTES)));
  return bytes;
}

/** Throws DATA_LOSS if it is damaged, and FAILED_PRECONDITION if a newer version wrote it. */
export function decodeEntry(bytes: Uint8Array): Entry {
  const body = bytes.subarray(CHECKSUM_BYTES);
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  if (body.length === 0 || view.getUint32(0, true) !== crc32(body)) {
    throw damaged("an entry fails its checksum");
  }
  return decoding("an entry", () => readEntry(new Reader(body, Infinity)));
}

const NO_DEADLINES: Deadlines = { write() {}, read: () => NaN };

/** Equal for two attempts at one write. It leaves out deadlines, which follow the clock. */
export function fingerprintOf(commands: Command[]): number {
  writer.reset();
  writeCommands(commands, NO_DEADLINES);
  return crc32(writer.written());
}

function writeCommands(commands: Command[], deadlines: Deadlines): void {
  writer.uint32(commands.length);
  for (const command of commands) {
    const codec = COMMAND_CODECS[command.kind] as CommandCodec<Command>;
    writer.uint32(codec.code);
    codec.write(writer, command, deadlines);
  }
}

function readEntry(reader: Reader): Entry {
  const version = reader.uint32();
  if (version !== ENTRY_VERSION) throw newer(`an entry of format version ${version}`);
  const timeMs = reader.double();
  const idempotency = readIdempotency(reader);
  const deadlines = new SteppedDeadlines(timeMs);
  const commands = readList(reader, () => {
    const code = reader.uint32();
    const codec = CODECS_BY_CODE.get(code);
    if (codec === undefined) throw newer(`a command of kind ${code}`);
    return codec.read(reader, deadlines);
  });
  if (reader.position < reader.end) throw damaged("an entry has bytes left over");
  return { timeMs, commands, idempotency };
}

function readIdempotency(reader: Reader): Idempotency | undefined {
  const key = reader.string();
  if (key === "") return undefined;
  const fingerprint = reader.uint32();
  const afterMs = readNumber(reader, NaN);
  return { key, fingerprint, firstSentAfterMs: Number.isNaN(afterMs) ? undefined : afterMs };
}
