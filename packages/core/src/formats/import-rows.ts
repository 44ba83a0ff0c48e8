import { optionalChoice } from "../api/arguments.js";
import type { VertexInput } from "../api/types.js";
import { getVertices, type Store } from "./store-calls.js";
import type { Rows } from "./types.js";

export interface ImportProgress {
  vertices: number;
  edges: number;
  /** The file's rows that are dealt with. As `resumeAfter`, it resumes an import that stopped. */
  rowsRead: number;
}

export interface ImportOptions {
  /** Whether a row adds to an edge's weight or replaces it. Default: `"add"`. */
  mode?: "add" | "put";
  /** Is told after each batch that the store has taken. */
  onProgress?: (progress: ImportProgress) => void;
  /** Stops the import between batches, so that the last progress is exact. */
  signal?: AbortSignal;
}

/**
 * Writes rows to a store, in order, and reads the next batch while one is on its way. A vertex that
 * brings no value is created only if it is missing. If this throws, the earlier batches stay.
 */
export async function importRows(
  store: Store,
  rows: AsyncIterable<Rows> | Iterable<Rows>,
  options: ImportOptions = {},
): Promise<ImportProgress> {
  const mode = optionalChoice("mode", options.mode, ["add", "put"]) ?? "add";
  let progress: ImportProgress = { vertices: 0, edges: 0, rowsRead: 0 };
  const send = async (batch: Rows): Promise<void> => {
    await writeBatch(store, batch, mode);
    progress = {
      vertices: progress.vertices + batch.vertices.length,
      edges: progress.edges + batch.edges.length,
      rowsRead: batch.rowsRead ?? progress.rowsRead,
    };
    options.onProgress?.(progress);
  };
  let inFlight: Promise<void> | undefined;
  try {
    for await (const batch of rows) {
      await inFlight;
      options.signal?.throwIfAborted();
      inFlight = send(batch);
      // A failure is met at the next await; until then it must not count as unhandled.
      inFlight.catch(() => {});
    }
  } finally {
    await inFlight;
  }
  return progress;
}

// All but the last call can be repeated harmlessly, so a batch that was refused can be sent again.
async function writeBatch(
  store: Store,
  { halfLives, vertices, edges }: Rows,
  mode: "add" | "put",
): Promise<void> {
  for (const { label, halfLifeMs } of halfLives) await store.setHalfLife(label, `${halfLifeMs}ms`);
  if (vertices.length > 0) await putVertices(store, vertices);
  const puts = mode === "put" ? edges.filter((edge) => !edge.continues) : [];
  const adds = mode === "put" ? edges.filter((edge) => edge.continues) : edges;
  if (puts.length > 0) await store.putEdges(puts);
  if (adds.length > 0) await store.addEdges(adds);
}

async function putVertices(store: Store, vertices: VertexInput[]): Promise<void> {
  const isBare = ({ value, implied }: VertexInput): boolean =>
    value === undefined || (value === null && implied === true);
  const bare = vertices.filter(isBare);
  const found = await getVertices(
    store,
    bare.map(({ key }) => key),
  );
  const missing = bare.filter((_, index) => found[index] === undefined);
  const writes = [...missing, ...vertices.filter((vertex) => !isBare(vertex))];
  if (writes.length > 0) await store.putVertices(writes);
}
