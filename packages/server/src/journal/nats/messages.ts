// What nodes put in the shared log: a CRC-32 of the rest, the format's version, the stamp, a kind,
// and that kind's fields. Only the first two are fixed for all versions.
import { Reader, Writer } from "@lantern/core/internal/wire";
import { crc32 } from "node:zlib";
import { damaged, decoding, newer } from "../../storage/format-errors.js";

const MESSAGE_VERSION = 1;
const CHECKSUM_BYTES = 4;
const KINDS = ["part", "checkpoint", "census", "restore"] as const;

export interface Stamp {
  /** The stream that the message was meant for. */
  streamId: string;
  /** One life of one node. */
  run: string;
  /** Counts that run's parcels. */
  number: number;
}

export type Body =
  /** A piece of a parcel of entries. A parcel with no entries is a barrier. */
  | { kind: "part"; index: number; count: number; bytes: Uint8Array }
  /** A place that a snapshot can be taken at. It voids every parcel that is still incomplete. */
  | { kind: "checkpoint" }
  /** Asks every node for its digest as of this message. */
  | { kind: "census" }
  /** Replaces the state with a backup in the object store. */
  | { kind: "restore"; object: string };

export type Announcement = Exclude<Body, { kind: "part" }>;
export type Message = Stamp & Body;

const writer = new Writer();
const parcelWriter = new Writer();

export function encodeLogMessage({ streamId, run, number }: Stamp, body: Body): Buffer {
  writer.reset();
  writer.length = CHECKSUM_BYTES;
  writer.uint32(MESSAGE_VERSION);
  writer.string(streamId);
  writer.string(run);
  writer.double(number);
  writer.uint32(KINDS.indexOf(body.kind));
  if (body.kind === "restore") writer.string(body.object);
  if (body.kind === "part") {
    writer.uint32(body.index);
    writer.uint32(body.count);
    writer.raw(body.bytes);
  }
  const bytes = Buffer.from(writer.written());
  bytes.writeUInt32LE(crc32(bytes.subarray(CHECKSUM_BYTES)));
  return bytes;
}

/** Throws DATA_LOSS if it is damaged, and FAILED_PRECONDITION if a newer version wrote it. */
export function decodeLogMessage(bytes: Uint8Array): Message {
  const rest = bytes.subarray(CHECKSUM_BYTES);
  if (rest.length === 0 || checksumOf(bytes) !== crc32(rest))
    throw damaged("it fails its checksum");
  return decoding("it", (): Message => {
    const reader = new Reader(rest, Infinity);
    const version = reader.uint32();
    if (version !== MESSAGE_VERSION) throw newer(`format version ${version}`);
    const stamp = { streamId: reader.string(), run: reader.string(), number: reader.double() };
    const code = reader.uint32();
    const kind = KINDS.at(code);
    if (kind === undefined) throw newer(`the kind ${code}`);
    if (kind === "restore") return { ...stamp, kind, object: reader.string() };
    if (kind !== "part") return { ...stamp, kind };
    const [index, count] = [reader.uint32(), reader.uint32()];
    return { ...stamp, kind, index, count, bytes: rest.subarray(reader.position) };
  });
}

/** Tells one message from another, without reading it. */
export function checksumOf(bytes: Uint8Array): number {
  return (bytes[0] | (bytes[1] << 8) | (bytes[2] << 16) | (bytes[3] << 24)) >>> 0;
}

/** The messages that carry encoded entries, in parts of at most `partBytes`. */
export function encodeParcel(stamp: Stamp, entries: Uint8Array[], partBytes: number): Buffer[] {
  for (const entry of entries) parcelWriter.bytes(entry);
  const whole = parcelWriter.written();
  const count = Math.max(1, Math.ceil(whole.length / partBytes));
  const messages: Buffer[] = [];
  for (let index = 0; index < count; index++) {
    const bytes = whole.subarray(index * partBytes, (index + 1) * partBytes);
    messages.push(encodeLogMessage(stamp, { kind: "part", index, count, bytes }));
  }
  parcelWriter.reset();
  return messages;
}

export function unpackParcel(parts: Uint8Array[]): Uint8Array[] {
  const reader = new Reader(parts.length === 1 ? parts[0] : Buffer.concat(parts), Infinity);
  const entries: Uint8Array[] = [];
  decoding("its parcel", () => {
    while (reader.position < reader.end) entries.push(reader.bytes());
  });
  return entries;
}
