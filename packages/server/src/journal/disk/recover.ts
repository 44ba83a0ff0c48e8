import type { Store } from "@lantern/core/internal/engine";
import { createReadStream } from "node:fs";
import { access, constants } from "node:fs/promises";
import { decodeEntry } from "../../storage/entry-codec.js";
import { damaged, isUnreadable } from "../../storage/format-errors.js";
import { loadSnapshot } from "../../storage/load-snapshot.js";
import { type DataDirectory, flush } from "./data-directory.js";
import { isMissing, unreadableFile } from "./disk-errors.js";
import { readJournals } from "./read-journals.js";

export interface Recovered {
  /** The last entry. */
  sequence: number;
  snapshotBytes: number;
  /** The size of the entries that were replayed. */
  journalBytes: number;
}

/** Brings a new store up to date with a directory, or throws and leaves the files as they are. */
export async function recover(directory: DataDirectory, store: Store): Promise<Recovered> {
  const { snapshot, journals, last } = directory.manifest;
  const recovered = { sequence: snapshot?.sequence ?? 0, snapshotBytes: 0, journalBytes: 0 };
  const ranges = journals.map(({ file, first }, index) => ({
    path: directory.pathOf(file),
    first,
    last: index + 1 < journals.length ? journals[index + 1].first - 1 : last,
  }));
  for (const { path } of ranges) await reading(path, () => access(path, constants.R_OK));

  if (snapshot) {
    const path = directory.pathOf(snapshot.file);
    const load = (): ReturnType<typeof loadSnapshot> =>
      loadSnapshot(createReadStream(path, { highWaterMark: 2 ** 20 }));
    store.adopt((await reading(path, load)).state);
    recovered.snapshotBytes = await directory.sizeOf(snapshot.file);
  }
  await readJournals(ranges, (bytes) => {
    store.apply(decodeEntry(bytes));
    recovered.sequence++;
    recovered.journalBytes += bytes.length;
  });
  // A process that was killed may have left its last commit in the system's cache alone.
  if (ranges.length > 0 && last === undefined) await flush(ranges.at(-1)!.path);
  return recovered;
}

async function reading<T>(path: string, read: () => Promise<T>): Promise<T> {
  try {
    return await read();
  } catch (error) {
    if (isMissing(error)) throw unreadableFile(path, damaged("it is missing"));
    throw isUnreadable(error) ? unreadableFile(path, error) : error;
  }
}
