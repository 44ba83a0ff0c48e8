// The files of one server.
//
// Invariants:
// - The manifest is replaced by a rename, and that is the only way in which files become, or stop
//   being, part of the data. So a crash leaves the old set or the new one.
// - A file is flushed before the manifest names it, and removed only after a flushed one does not.
// - A data file that the manifest does not name is left over from a crash.
import { mkdir, open, readdir, readFile, rename, rm, stat } from "node:fs/promises";
import { dirname, join, resolve } from "node:path";
import { damaged, isUnreadable } from "../../storage/format-errors.js";
import { lockDirectory } from "./directory-lock.js";
import { unreadableFile } from "./disk-errors.js";
import { DATA_FILE, decodeManifest, encodeManifest, filesOf, type Manifest } from "./manifest.js";

const MANIFEST = "manifest";
const DRAFT = "manifest.tmp";

export class DataDirectory {
  readonly path: string;
  manifest: Manifest = { journals: [] };
  readonly #unlock: () => Promise<void>;
  #lastNumber = 0;
  #updating: Promise<unknown> = Promise.resolve();

  private constructor(path: string, unlock: () => Promise<void>) {
    this.path = path;
    this.#unlock = unlock;
  }

  /** Creates it if need be, and locks it. */
  static async open(given: string): Promise<DataDirectory> {
    const path = resolve(given);
    const firstCreated = await mkdir(path, { recursive: true, mode: 0o700 });
    for (
      let made = path;
      firstCreated && made.length >= firstCreated.length;
      made = dirname(made)
    ) {
      await flush(dirname(made));
    }
    const directory = new DataDirectory(path, await lockDirectory(path));
    try {
      await directory.#readManifest();
      return directory;
    } catch (error) {
      await directory.close();
      throw isUnreadable(error) ? unreadableFile(join(path, MANIFEST), error) : error;
    }
  }

  pathOf(file: string): string {
    return join(this.path, file);
  }

  newFile(kind: "snapshot" | "journal"): string {
    const number = String(++this.#lastNumber).padStart(6, "0");
    return `${kind}-${number}.${kind === "snapshot" ? "lantern" : "mdb"}`;
  }

  async sizeOf(file: string): Promise<number> {
    return (await stat(this.pathOf(file))).size;
  }

  /**
   * Replaces the manifest, after any update under way. `onReplaced` runs as soon as a restart would
   * see the new one, which can be so even if this then rejects.
   */
  update(change: (manifest: Manifest) => Manifest, onReplaced?: () => void): Promise<void> {
    const updated = this.#updating.then(async () => {
      const before = this.manifest;
      const after = change(before);
      const draft = await open(this.pathOf(DRAFT), "w", 0o600);
      try {
        await draft.writeFile(encodeManifest(after));
        await draft.sync();
      } finally {
        await draft.close();
      }
      // The names of new files must reach the disk before a manifest that gives them.
      await flush(this.path);
      await rename(this.pathOf(DRAFT), this.pathOf(MANIFEST));
      this.manifest = after;
      onReplaced?.();
      await flush(this.path);
      return filesOf(before);
    });
    this.#updating = updated.catch(() => {});
    return updated.then((files) => this.discard(...files));
  }

  /** Removes those of the files that the manifest does not name. What stays goes at the next start. */
  async discard(...files: string[]): Promise<void> {
    const kept = new Set(filesOf(this.manifest));
    const unused = files.filter((file) => !kept.has(file));
    await Promise.allSettled(unused.map((file) => rm(this.pathOf(file), { force: true })));
  }

  /** Only for when the data has been read and found whole, and before any file is begun. */
  async removeLeftovers(): Promise<void> {
    await flush(this.path);
    await this.discard(DRAFT, ...(await readdir(this.path)).filter((file) => DATA_FILE.test(file)));
  }

  async close(): Promise<void> {
    await this.#updating;
    await this.#unlock();
  }

  async #readManifest(): Promise<void> {
    const files = await readdir(this.path);
    for (const file of files) {
      const [, snapshot, journal] = DATA_FILE.exec(file) ?? [];
      this.#lastNumber = Math.max(this.#lastNumber, Number(snapshot ?? journal ?? 0));
    }
    if (files.includes(MANIFEST)) {
      this.manifest = decodeManifest(await readFile(this.pathOf(MANIFEST), "utf8"));
    } else if (files.some((file) => DATA_FILE.test(file))) {
      throw damaged("it is missing, though there are data files beside it");
    } else {
      await this.update((empty) => empty);
    }
  }
}

/** Waits until a file, or the names in a directory, are on the disk. Windows needs and allows neither. */
export async function flush(path: string): Promise<void> {
  if (process.platform === "win32") return;
  const handle = await open(path, "r");
  try {
    await handle.sync();
  } finally {
    await handle.close();
  }
}
