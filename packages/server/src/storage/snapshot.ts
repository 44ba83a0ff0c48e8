// Writes a snapshot: a header, then each section's name and its records, then the end.
import { Pacer, type Store } from "@lantern/core/internal/engine";
import { Queue } from "@lantern/core/collections";
import { Writer } from "@lantern/core/internal/wire";
import { ChunkWriter, END, HEADER, MAGIC, RECORDS, SECTION } from "./chunks.js";
import type { Capture, RecordSink, Section } from "./section.js";
import { SECTIONS } from "./sections.js";

export const SNAPSHOT_VERSION = 1;
/** A chunk ends with the first record that takes it past this. Loading one takes a few ms. */
const CHUNK_BYTES = 64 * 2 ** 10;
/** A durable write takes several turns of the event loop, and each of them waits for a slice. */
const PACE = { sliceMs: 1.5 };

export interface SnapshotHeader {
  /** The last entry that it includes, in the journal that it was taken from. */
  sequence: number;
  /** The store's time as of that entry. */
  timeMs: number;
}

/**
 * The state as it is when this is constructed, which must be between two entries. The store goes
 * on serving while `bytes` is read. What changes meanwhile is held in memory until its turn, so
 * `close` must follow, whether or not it was read.
 */
export class Snapshot {
  readonly header: SnapshotHeader;
  readonly #parts: { section: Section; records: Records; capture: Capture }[];

  constructor(store: Store, sequence: number, sections: readonly Section[] = SECTIONS) {
    this.header = { sequence, timeMs: store.graph.timeMs };
    this.#parts = sections.map((section) => {
      const records = new Records();
      return { section, records, capture: section.capture(store, records) };
    });
  }

  /** Can be read once. The pieces are the caller's to keep. */
  async *bytes(signal?: AbortSignal): AsyncGenerator<Uint8Array> {
    const chunks = new ChunkWriter();
    const pacer = new Pacer(signal, PACE);
    const writer = new Writer();
    writer.uint32(SNAPSHOT_VERSION);
    writer.double(this.header.sequence);
    writer.double(this.header.timeMs);
    yield Buffer.concat([MAGIC, chunks.frame(HEADER, writer.written())]);

    for (const { section, records, capture } of this.#parts) {
      let isNamed = false;
      for (let hasMore = true; hasMore;) {
        await pacer.pause();
        hasMore = capture.step();
        if (!hasMore) records.cut();
        for (const payload of records.full.drain()) {
          if (!isNamed) {
            writer.reset();
            writer.string(section.name);
            writer.uint32(section.version);
            yield chunks.frame(SECTION, writer.written());
            isNamed = true;
          }
          yield chunks.frame(RECORDS, payload);
          await pacer.pause();
        }
      }
    }
    yield chunks.frame(END, new Uint8Array());
  }

  close(): void {
    for (const { capture } of this.#parts.splice(0)) capture.close?.();
  }
}

class Records implements RecordSink {
  readonly writer = new Writer();
  readonly isForDigest = false;
  readonly full = new Queue<Uint8Array>();

  endRecord(): void {
    if (this.writer.length >= CHUNK_BYTES) this.cut();
  }

  cut(): void {
    if (this.writer.length > 0) this.full.push(this.writer.copy());
    this.writer.reset();
  }
}
