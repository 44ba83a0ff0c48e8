// The manifest names the files that hold the data: a line of JSON, then a line with its CRC-32.
import { crc32 } from "node:zlib";
import { damaged, newer } from "../../storage/format-errors.js";

const FORMAT = 1;

/** A file's number is never used again in its directory. LMDB keeps a `-lock` beside each file. */
export const DATA_FILE = /^(?:snapshot-(\d+)\.lantern|journal-(\d+)\.mdb(?:-lock)?)$/;

export interface Manifest {
  /** The state as of the entry `sequence`. */
  readonly snapshot?: { readonly file: string; readonly sequence: number };
  /** The entries after that, in order. A file's entries end where those of the next begin. */
  readonly journals: readonly { readonly file: string; readonly first: number }[];
  /** The last entry of the last file, once no more can be added to it. */
  readonly last?: number;
}

export function encodeManifest({ snapshot, journals, last }: Manifest): string {
  const json = JSON.stringify({ format: FORMAT, snapshot, journals, last });
  return `${json}\n${checksumOf(json)}\n`;
}

export function decodeManifest(text: string): Manifest {
  const [json, checksum, ...rest] = text.split(/\r?\n/);
  if (checksum !== checksumOf(json) || rest.join("") !== "") throw damaged("it fails its checksum");
  const manifest = parse(json);
  if (typeof manifest?.format === "number" && manifest.format > FORMAT) {
    throw newer(`format version ${manifest.format}`);
  }
  if (manifest?.format !== FORMAT || !isValid(manifest)) throw damaged("it is not valid");
  const { snapshot, journals, last } = manifest;
  return { snapshot, journals, last };
}

export function filesOf({ snapshot, journals }: Manifest): string[] {
  const files = journals.flatMap(({ file }) => [file, `${file}-lock`]);
  return snapshot ? [snapshot.file, ...files] : files;
}

function checksumOf(json: string): string {
  return crc32(json).toString(16).padStart(8, "0");
}

function parse(json: string): (Manifest & { format?: unknown }) | undefined {
  try {
    return JSON.parse(json) as Manifest;
  } catch {
    return undefined;
  }
}

function isValid({ snapshot, journals, last }: Manifest): boolean {
  const isFile = (file: unknown): boolean => typeof file === "string" && DATA_FILE.test(file);
  if (!Array.isArray(journals)) return false;
  if (snapshot !== undefined && !isFile(snapshot?.file)) return false;
  const parts = journals as Manifest["journals"];
  const next = snapshot === undefined ? 1 : snapshot.sequence + 1;
  const starts = [next, ...parts.map((part) => part?.first)];
  if (last !== undefined) starts.push(last + 1);
  return (
    starts.every((start, at) => Number.isSafeInteger(start) && start >= (starts[at - 1] ?? 1)) &&
    parts.every((part, at) => isFile(part.file) && (at > 0 || part.first === next))
  );
}
