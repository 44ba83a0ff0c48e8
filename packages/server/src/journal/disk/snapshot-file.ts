import { Writer } from "@lantern/core/internal/wire";
import { type FileHandle, open } from "node:fs/promises";
import type { ByteSource } from "../../storage/chunks.js";
import { writeFailure } from "./disk-errors.js";

const WRITE_BYTES = 2 ** 20;
/** Flushing a whole snapshot at the end would hold up the journal's flushes for as long. */
const FLUSH_BYTES = 4 * 2 ** 20;

/** Passes on each piece of `source` while it copies them to a new file. It ends once that is flushed. */
export async function* copyingTo(path: string, source: ByteSource): AsyncGenerator<Uint8Array> {
  const handle = await onDisk(open(path, "wx", 0o600));
  try {
    const output = new Output(handle);
    for await (const piece of source) {
      await onDisk(output.add(piece));
      yield piece;
    }
    await onDisk(output.flush());
  } finally {
    await onDisk(handle.close());
  }
}

function onDisk<T>(work: Promise<T>): Promise<T> {
  return work.catch((error: unknown) => Promise.reject(writeFailure(error)));
}

class Output {
  readonly #handle: FileHandle;
  /** One buffer for all writes, since dropping many would bring on full garbage collections. */
  readonly #unwritten = new Writer(2 * WRITE_BYTES);
  #unflushedBytes = 0;

  constructor(handle: FileHandle) {
    this.#handle = handle;
  }

  async add(piece: Uint8Array): Promise<void> {
    this.#unwritten.raw(piece);
    this.#unflushedBytes += piece.length;
    if (this.#unflushedBytes >= FLUSH_BYTES) await this.flush();
    else if (this.#unwritten.length >= WRITE_BYTES) await this.#write();
  }

  async flush(): Promise<void> {
    await this.#write();
    await this.#handle.sync();
    this.#unflushedBytes = 0;
  }

  async #write(): Promise<void> {
    await this.#handle.writeFile(this.#unwritten.written());
    this.#unwritten.reset();
  }
}
