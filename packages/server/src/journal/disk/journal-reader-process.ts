// A program that copies the entries of journal files to standard output: see read-journals.ts.
import { Writer } from "@lantern/core/internal/wire";
import { open } from "lmdb";
import { readFileSync, writeFileSync } from "node:fs";
import { ChunkWriter, END, MAGIC, RECORDS, SECTION } from "../../storage/chunks.js";
import { LMDB_OPTIONS } from "./journal-file.js";
import { DAMAGED_EXIT_CODE, type JournalRange } from "./read-journals.js";

const STDIN = 0;
const STDOUT = 1;
const CHUNK_BYTES = 64 * 2 ** 10;

const chunks = new ChunkWriter();
const writer = new Writer();

function send(type: number): void {
  writeFileSync(STDOUT, chunks.frame(type, writer.written()));
  writer.reset();
}

function copy({ path, first, last = Infinity }: JournalRange): void {
  const database = open<Buffer, number>(path, { ...LMDB_OPTIONS, readOnly: true });
  let next = first;
  for (const { key, value } of database.getRange()) {
    if (next > last) break;
    if (key !== next) throw new Error(`entry ${next} is missing`);
    writer.bytes(value);
    if (writer.length >= CHUNK_BYTES) send(RECORDS);
    next++;
  }
  const { entryCount } = database.getStats() as { entryCount: number };
  if (last === Infinity ? next - first !== entryCount : next <= last) {
    throw new Error(`the entries from ${next} on are missing`);
  }
  send(RECORDS);
}

const ranges = JSON.parse(readFileSync(STDIN, "utf8")) as JournalRange[];
try {
  writeFileSync(STDOUT, MAGIC);
  for (const range of ranges) {
    send(SECTION);
    copy(range);
  }
  send(END);
} catch (error) {
  process.stderr.write(`\n${(error as Error).message}`);
  process.exitCode = DAMAGED_EXIT_CODE;
}
