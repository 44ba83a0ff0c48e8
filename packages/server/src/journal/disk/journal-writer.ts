// Appends entries to the latest journal file, and starts a new one when there is none to use.
// A file is written by one run of the server only, and never again after a failed commit.
import type { DataDirectory } from "./data-directory.js";
import { JournalFile } from "./journal-file.js";

/** Its methods must be called one at a time. */
export class JournalWriter {
  /** The last entry that is on the disk. */
  sequence: number;
  /** Resolves once no file is being started. That takes dozens of turns of the event loop. */
  started: Promise<unknown> = Promise.resolve();
  readonly #directory: DataDirectory;
  #file: JournalFile | undefined;

  constructor(directory: DataDirectory, sequence: number) {
    this.#directory = directory;
    this.sequence = sequence;
  }

  async write(entries: readonly Buffer[]): Promise<void> {
    if (this.#file === undefined) {
      const starting = this.#startFile();
      this.started = starting.catch(() => {});
      this.#file = await starting;
    }
    const file = this.#file;
    await file.reserve(entries);
    try {
      await file.commit(this.sequence + 1, entries);
    } catch (error) {
      // The entries may be in the file all the same, and must not come back at a restart.
      await this.seal().catch(() => {});
      throw error;
    }
    this.sequence += entries.length;
  }

  /** The next entry will start a new file. */
  async endFile(): Promise<void> {
    const file = this.#file;
    this.#file = undefined;
    await file?.close();
  }

  /** Also records where the journal ends, so that a restart can tell if it has more or less. */
  async seal(): Promise<void> {
    await this.endFile();
    const { journals, last } = this.#directory.manifest;
    if (journals.length === 0 || last === this.sequence) return;
    await this.#directory.update((manifest) => ({ ...manifest, last: this.sequence }));
  }

  async #startFile(): Promise<JournalFile> {
    const name = this.#directory.newFile("journal");
    const first = this.sequence + 1;
    let file: JournalFile | undefined;
    try {
      file = await JournalFile.create(this.#directory.pathOf(name));
      await this.#directory.update(({ snapshot, journals }) => {
        const withEntries = journals.filter((journal) => journal.first < first);
        return { snapshot, journals: [...withEntries, { file: name, first }] };
      });
      return file;
    } catch (error) {
      await file?.close();
      await this.#directory.discard(name, `${name}-lock`);
      throw error;
    }
  }
}
