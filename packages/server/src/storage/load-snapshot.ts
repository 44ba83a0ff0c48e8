import { quote } from "@lantern/core/internal/api";
import { MAX_TIME_MS, Pacer, Store } from "@lantern/core/internal/engine";
import { Reader } from "@lantern/core/internal/wire";
import { type ByteSource, HEADER, readChunks, RECORDS, SECTION } from "./chunks.js";
import { damaged, decoding, newer } from "./format-errors.js";
import type { Loader, Section } from "./section.js";
import { SECTIONS } from "./sections.js";
import { SNAPSHOT_VERSION, type SnapshotHeader } from "./snapshot.js";

export interface LoadOptions {
  signal?: AbortSignal;
  /** Runs as the state grows, and may throw to stop the load. */
  check?: (state: Store) => void;
  sections?: readonly Section[];
}

export interface LoadedSnapshot extends SnapshotHeader {
  /** For `Store.adopt`. */
  state: Store;
}

/**
 * Reads a whole snapshot into a store of its own, in slices, so that a bad one changes nothing.
 * Throws DATA_LOSS if it is damaged, and FAILED_PRECONDITION if a newer version wrote it.
 */
export async function loadSnapshot(
  source: ByteSource,
  { signal, check, sections = SECTIONS }: LoadOptions = {},
): Promise<LoadedSnapshot> {
  const state = new Store();
  const pacer = new Pacer(signal);
  const unread = new Map(sections.map((section) => [section.name, section]));
  let header: SnapshotHeader | undefined;
  let loader: Loader | undefined;

  const finishSection = async (): Promise<void> => {
    const steps = loader?.finish?.()[Symbol.iterator]();
    while (steps && !steps.next().done) await pacer.pause();
    check?.(state);
  };
  const startSection = (reader: Reader): Loader => {
    const name = reader.string();
    const version = reader.uint32();
    const section = unread.get(name);
    if (sections.every((known) => known.name !== name)) throw newer(`the section ${quote(name)}`);
    if (section === undefined) throw damaged(`the section ${quote(name)} is repeated`);
    if (version > section.version) throw newer(`version ${version} of the section ${quote(name)}`);
    unread.delete(name);
    return section.load(state, version);
  };

  for await (const { type, payload } of readChunks(source)) {
    const reader = new Reader(payload, Infinity);
    if (header === undefined) {
      if (type !== HEADER) throw damaged("it has no header");
      header = decoding("its header", () => readHeader(reader));
      state.graph.timeMs = header.timeMs;
    } else if (type === SECTION) {
      await finishSection();
      loader = decoding("the name of a section", () => startSection(reader));
    } else if (type === RECORDS && loader !== undefined) {
      const records = loader;
      decoding("a record", () => {
        while (reader.position < reader.end) records.read(reader);
      });
      check?.(state);
    } else {
      throw damaged(`a chunk of type ${type} is out of place`);
    }
    await pacer.pause();
  }
  if (header === undefined) throw damaged("it has no header");
  await finishSection();
  return { ...header, state };
}

function readHeader(reader: Reader): SnapshotHeader {
  const version = reader.uint32();
  if (version !== SNAPSHOT_VERSION) throw newer(`format version ${version}`);
  const sequence = reader.double();
  const timeMs = reader.double();
  if (!Number.isSafeInteger(sequence) || !(timeMs >= 0 && timeMs <= MAX_TIME_MS)) {
    throw damaged("its header is not valid");
  }
  return { sequence, timeMs };
}
