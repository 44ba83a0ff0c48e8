import { LanternError } from "../lantern-error.js";

export async function* gunzip(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array, void> {
  const { readable, writable } = openGunzip();
  const [reader, writer] = [readable.getReader(), writable.getWriter()];
  let sourceFailure: { error: unknown } | undefined;
  const feed = async (): Promise<void> => {
    const source = chunks[Symbol.asyncIterator]();
    for (;;) {
      const next = await source.next().catch((error: unknown) => void (sourceFailure = { error }));
      if (next === undefined) return writer.abort();
      if (next.done) return writer.close();
      await writer.write(next.value as Uint8Array<ArrayBuffer>);
    }
  };
  // Whatever stops the feed also fails the reader, which reports it.
  feed().catch(() => {});
  try {
    for (let next = await reader.read(); !next.done; next = await reader.read()) yield next.value;
  } catch (cause) {
    if (sourceFailure) throw sourceFailure.error;
    throw new LanternError("INVALID_ARGUMENT", "the gzip data is damaged or cut short", { cause });
  } finally {
    await reader.cancel().catch(() => {});
  }
}

interface NodeModules {
  (name: "node:zlib"): { createGunzip(): unknown };
  (name: "node:stream"): { Writable: { toWeb(stream: unknown): DecompressionStream["writable"] } };
  (name: "node:stream/web"): {
    ReadableStream: { from(chunks: unknown): DecompressionStream["readable"] };
  };
}

/** The web's stream refuses gzip files that were joined, as logs often are. Node's own reads them. */
function openGunzip(): DecompressionStream {
  const load = (globalThis as { process?: { getBuiltinModule?: NodeModules } }).process
    ?.getBuiltinModule;
  if (load === undefined) return new DecompressionStream("gzip");
  const gunzipped = load("node:zlib").createGunzip();
  // Not `Duplex.toWeb`, whose reading side can run thousands of chunks ahead.
  const readable = load("node:stream/web").ReadableStream.from(gunzipped);
  return { readable, writable: load("node:stream").Writable.toWeb(gunzipped) };
}
