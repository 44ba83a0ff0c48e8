import { readdir, readFile } from "node:fs/promises";
import { extname } from "node:path";
import { promisify } from "node:util";
import { gzip } from "node:zlib";

/** Where Vite puts the console. The way there is the same from src and from dist. */
const FOLDER = new URL("../../dist/console/", import.meta.url);

const TYPES: Record<string, string | undefined> = {
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript; charset=utf-8",
  ".css": "text/css; charset=utf-8",
  ".svg": "image/svg+xml",
  ".woff2": "font/woff2",
};

export interface ConsoleFile {
  type: string;
  plain: Buffer;
  /** Absent for a font, which is compressed already. */
  gzipped: Buffer | undefined;
}

/** The whole console, by path. A request only looks in this map, so it can name no other file. */
export async function readConsoleFiles(): Promise<Map<string, ConsoleFile>> {
  const assets = await readdir(new URL("assets/", FOLDER));
  const files = new Map<string, ConsoleFile>();
  for (const path of ["index.html", ...assets.map((name) => `assets/${name}`)]) {
    const type = TYPES[extname(path)];
    if (type === undefined) continue;
    const plain = await readFile(new URL(path, FOLDER));
    const gzipped = type.startsWith("font/") ? undefined : await promisify(gzip)(plain);
    files.set(path, { type, plain, gzipped });
  }
  return files;
}
