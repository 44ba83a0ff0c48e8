// The cluster's snapshots, and the backups that are being restored, in JetStream's object store.
import { uniqueId } from "@lantern/core/collections";
import type { ObjectInfo, ObjectStore } from "@nats-io/obj";
import { Readable } from "node:stream";
import type { ByteSource } from "../../storage/chunks.js";

const SNAPSHOT_PREFIX = "snapshot-";
const BACKUP_PREFIX = "restore-";
/** The library waits for good on a server that has gone. */
const STALL_MS = 10_000;
/** Long enough that the message which names a backup has been written, if it ever will be. */
const BACKUP_GRACE_MS = 60 * 60 * 1000;

export interface ShelvedSnapshot {
  object: string;
  sequence: number;
  streamId: string;
  sizeBytes: number;
}

export class SnapshotShelf {
  readonly #objects: ObjectStore;

  constructor(objects: ObjectStore) {
    this.#objects = objects;
  }

  async newest(): Promise<ShelvedSnapshot | undefined> {
    const [info] = snapshotsAmong(await unlessStalled(this.#objects.list()));
    return (
      info && {
        object: info.name,
        sequence: sequenceOf(info),
        streamId: info.description ?? "",
        sizeBytes: info.size,
      }
    );
  }

  /** Resolves to its size. */
  async putSnapshot(streamId: string, sequence: number, bytes: ByteSource): Promise<number> {
    const meta = { name: `${SNAPSHOT_PREFIX}${sequence}`, description: streamId };
    return (await this.#objects.put(meta, toWebStream(bytes))).size;
  }

  /** Resolves to its name. */
  async putBackup(bytes: ByteSource): Promise<string> {
    return (await this.#objects.put({ name: BACKUP_PREFIX + uniqueId() }, toWebStream(bytes))).name;
  }

  async *read(object: string): AsyncGenerator<Uint8Array> {
    const found = await unlessStalled(this.#objects.get(object));
    if (found === null) throw new Error(`the object ${object} is missing`);
    // The same error comes from `read`.
    found.error.catch(() => {});
    const reader = found.data.getReader();
    try {
      for (let piece; !(piece = await unlessStalled(reader.read())).done;) yield piece.value;
    } finally {
      reader.cancel().catch(() => {});
    }
  }

  /**
   * Keeps the two newest snapshots, as a node may still be loading the older. Resolves to the
   * sequence of that one, which is where the log may be cut.
   */
  async tidy(): Promise<number | undefined> {
    const all = await unlessStalled(this.#objects.list());
    const [, older, ...spent] = snapshotsAmong(all);
    if (older === undefined) return undefined;
    const isSpentBackup = ({ name, mtime }: ObjectInfo): boolean =>
      name.startsWith(BACKUP_PREFIX) &&
      Date.parse(mtime) + BACKUP_GRACE_MS < Date.parse(older.mtime);
    for (const { name } of [...spent, ...all.filter(isSpentBackup)])
      await this.#objects.delete(name);
    return sequenceOf(older);
  }
}

/** Newest first. */
function snapshotsAmong(objects: ObjectInfo[]): ObjectInfo[] {
  return objects
    .filter(({ name }) => name.startsWith(SNAPSHOT_PREFIX))
    .sort((a, b) => sequenceOf(b) - sequenceOf(a));
}

function sequenceOf({ name }: ObjectInfo): number {
  return Number(name.slice(SNAPSHOT_PREFIX.length));
}

function toWebStream(bytes: ByteSource): ReadableStream<Uint8Array> {
  return Readable.toWeb(Readable.from(bytes)) as ReadableStream<Uint8Array>;
}

function unlessStalled<T>(work: Promise<T>): Promise<T> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(
      () => reject(new Error("the object store stopped answering")),
      STALL_MS,
    ).unref();
    void work.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}
