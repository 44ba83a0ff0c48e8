// One LMDB file, being written: entries under their sequence numbers.
//
// The file is grown with zeros ahead of LMDB. A full disk then shows as a plain error before a
// transaction begins, and not inside LMDB, which can crash the process if it cannot set up a file.
// It also makes flushing quicker, since most commits change no file size.
import type { RootDatabase } from "lmdb";
import { type FileHandle, open, writeFile } from "node:fs/promises";

const PAGE_BYTES = 4096;
/** A commit copies the pages on its way down the tree, and the list of free pages. */
const COPIED_BYTES = 8 * PAGE_BYTES;
/** In case the estimates fall short. */
const SPARE_BYTES = 32 * PAGE_BYTES;
const ZEROS = Buffer.alloc(2 ** 20);
/** Room for LMDB's table of readers. */
const LOCK_FILE_BYTES = 4 * PAGE_BYTES;

export const LMDB_OPTIONS = {
  noSubdir: true,
  encoding: "binary",
  pageSize: PAGE_BYTES,
  // With this off, a commit's promise waits for the flush.
  overlappingSync: false,
} as const;

export class JournalFile {
  readonly #database: RootDatabase<Buffer, number>;
  /** Opened to append, so that it can never write over LMDB's pages. */
  readonly #handle: FileHandle;
  #sizeBytes = 0;
  /** An estimate from above, which spares most commits the cost of asking LMDB. */
  #mostUsedBytes = 0;

  private constructor(database: RootDatabase<Buffer, number>, handle: FileHandle) {
    this.#database = database;
    this.#handle = handle;
  }

  /** The file is on the disk, empty, once this resolves. */
  static async create(path: string): Promise<JournalFile> {
    const lmdb = await import("lmdb");
    await writeFile(`${path}-lock`, ZEROS.subarray(0, LOCK_FILE_BYTES), { mode: 0o600 });
    const handle = await open(path, "ax", 0o600);
    let file: JournalFile | undefined;
    try {
      // LMDB sets up only an empty file, so the room is tried and given back.
      await handle.writeFile(ZEROS.subarray(0, 2 * SPARE_BYTES));
      await writeFile(path, "");
      // Batching by turn makes a promise of its own, whose rejection nobody could handle.
      const options = { ...LMDB_OPTIONS, eventTurnBatching: false, mapSize: 2 ** 30 };
      file = new JournalFile(lmdb.open<Buffer, number>(path, options), handle);
      await handle.sync();
      return file;
    } catch (error) {
      await (file ?? handle).close();
      throw error;
    }
  }

  /** Must come before `commit`. If it fails, the file is as good as it was. */
  async reserve(entries: readonly Buffer[]): Promise<void> {
    let addedBytes = COPIED_BYTES;
    for (const { length } of entries) {
      // A leaf can be mostly empty, and a large value takes whole pages.
      addedBytes += Math.min(4 * length + 128, length + 2 * PAGE_BYTES);
    }
    this.#mostUsedBytes += addedBytes;
    if (this.#mostUsedBytes + SPARE_BYTES <= this.#sizeBytes) return;
    const { lastPageNumber } = this.#database.getStats() as { lastPageNumber: number };
    this.#mostUsedBytes = (lastPageNumber + 1) * PAGE_BYTES + addedBytes;
    while (this.#sizeBytes < this.#mostUsedBytes + SPARE_BYTES) {
      await this.#handle.write(ZEROS);
      this.#sizeBytes = (await this.#handle.stat()).size;
    }
  }

  /** Stores all the entries or none, and flushes them. After a failure the file must be given up. */
  async commit(firstSequence: number, entries: readonly Buffer[]): Promise<void> {
    const database = this.#database;
    try {
      await database.batch(() => {
        entries.forEach((entry, index) => void database.put(firstSequence + index, entry));
      });
    } catch (error) {
      // The cause comes as the rejection of a second promise.
      await (error as { commitError?: Promise<never> }).commitError;
      throw error;
    }
  }

  async close(): Promise<void> {
    await Promise.allSettled([this.#database.close(), this.#handle.close()]);
  }
}
