import { optionalChoice } from "../api/arguments.js";
import { PreparedEdges } from "../api/edge-columns.js";
import type { VertexInput } from "../api/types.js";
import { getVertices, type Store } from "./store-calls.js";
import type { EdgeRow, Rows } from "./types.js";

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
  const send = async (batch: Rows, writes: EdgeWrites): Promise<void> => {
    await writeBatch(store, batch, writes);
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
      const writes = edgeWrites(batch, mode);
      await inFlight;
      options.signal?.throwIfAborted();
      inFlight = send(batch, writes);
      // A failure is met at the next await; until then it must not count as unhandled.
      inFlight.catch(() => {});
    }
  } finally {
    await inFlight;
  }
  return progress;
}

interface EdgeWrites {
  puts?: PreparedEdges;
  adds?: PreparedEdges;
}

function edgeWrites({ edges }: Rows, mode: "add" | "put"): EdgeWrites {
  const prepared = (rows: EdgeRow[]): PreparedEdges | undefined =>
    rows.length > 0 ? new PreparedEdges(rows) : undefined;
  if (mode === "add") return { adds: prepared(edges) };
  return {
    puts: prepared(edges.filter((edge) => !edge.continues)),
    adds: prepared(edges.filter((edge) => edge.continues)),
  };
}

// All but the last call can be repeated harmlessly, so a batch that was refused can be sent again.
async function writeBatch(
  store: Store,
  { halfLives, vertices }: Rows,
  { puts, adds }: EdgeWrites,
): Promise<void> {
  for (const { label, halfLifeMs } of halfLives) await store.setHalfLife(label, `${halfLifeMs}ms`);
  if (vertices.length > 0) await putVertices(store, vertices);
  if (puts) await store.putEdges(puts);
  if (adds) await store.addEdges(adds);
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
