import type { Compression } from "@connectrpc/connect/protocol";
import { invalid, LanternError, quote } from "@lantern/core/internal/api";
import { promisify } from "node:util";
import * as zlib from "node:zlib";
import { requestTooLarge } from "./request-body.js";

const INFLATERS = new Map([
  ["gzip", zlib.gunzipSync],
  ["deflate", zlib.inflateSync],
  ["br", zlib.brotliDecompressSync],
]);

/**
 * Stops at `maxBytes`. It is synchronous so that only one message at a time can be growing, however
 * many bombs arrive together.
 */
export function decompress(encoding: string, bytes: Uint8Array, maxBytes: number): Buffer {
  const inflate = INFLATERS.get(encoding);
  if (inflate === undefined) {
    const known = [...INFLATERS.keys()].join(", ");
    const problem = `the encoding ${quote(encoding)} is not supported: use ${known}`;
    throw new LanternError("UNIMPLEMENTED", problem);
  }
  try {
    return bytes.length === 0 ? Buffer.alloc(0) : inflate(bytes, { maxOutputLength: maxBytes });
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    if (code === "ERR_BUFFER_TOO_LARGE") throw requestTooLarge(maxBytes);
    throw invalid(`the request is not valid ${encoding}: ${message}`);
  }
}

const gzip = promisify(zlib.gzip);

/** For the router's answers. Requests reach it already decompressed. */
export const GZIP: Compression = {
  name: "gzip",
  compress: (bytes) => gzip(bytes, { level: zlib.constants.Z_BEST_SPEED }),
  decompress: (bytes, maxBytes) =>
    new Promise((resolve) => resolve(decompress("gzip", bytes, maxBytes) as Buffer<ArrayBuffer>)),
};
