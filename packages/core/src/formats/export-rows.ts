import type { Edge } from "../api/types.js";
import { noRows } from "./batches.js";
import { BATCH_ROWS, MAX_EXPORTED_ENDS, pastLimit } from "./limits.js";
import { getVertices, type Store } from "./store-calls.js";
import type { EdgeRow, Rows } from "./types.js";

export interface ExportOptions {
  /** Only vertices whose key, and edges whose tail, starts with this. */
  prefix?: string;
  /** Only edges with these labels, and the vertices at their ends. `""` names edges without one. */
  labels?: readonly string[];
  /** Default: both. */
  only?: "vertices" | "edges";
  /**
   * Keeps what a copy of the store needs: each contribution with its own deadline, and half-lives.
   * With `false`, each edge is one row with its present weight. Default: true.
   */
  exact?: boolean;
}

/** As many as fit one request when every key is as long as it may be. */
const KEYS_PER_REQUEST = 2000;

/** Reads a store page by page, in key order. Writes made meanwhile may or may not be seen. */
export async function* exportRows(
  store: Store,
  options: ExportOptions = {},
): AsyncGenerator<Rows, void> {
  const { prefix = "", labels, only, exact = true } = options;
  const isWanted = (label: string): boolean => !labels?.length || labels.includes(label);
  const halfLives =
    exact && only !== "vertices"
      ? (await store.halfLives()).filter(({ label }) => isWanted(label))
      : [];
  if (halfLives.length > 0) yield { ...noRows(), halfLives };
  if (only !== "edges")
    yield* labels?.length ? endsOfEdges(store, prefix, labels) : allVertices(store, prefix);
  if (only === "vertices") return;
  const fading = new Set(halfLives.map(({ label }) => label));
  let previous: Edge | undefined;
  for await (const page of pages((cursor) =>
    store.scanEdges({ prefix, labels, contributions: exact, cursor, limit: BATCH_ROWS }),
  )) {
    const readAtMs = Date.now();
    const edges = page.edges.map((edge): EdgeRow => {
      const continues =
        edge.head === previous?.head &&
        edge.tail === previous.tail &&
        edge.label === previous.label;
      previous = edge;
      // The weight is as it was when it was read, and goes on fading from then.
      return {
        ...edge,
        ...(fading.has(edge.label) && { eventTime: readAtMs }),
        ...(continues && { continues }),
      };
    });
    yield { ...noRows(), edges };
  }
}

async function* allVertices(store: Store, prefix: string): AsyncGenerator<Rows, void> {
  for await (const { vertices } of pages((cursor) =>
    store.scanVertices({ prefix, cursor, limit: BATCH_ROWS }),
  )) {
    yield { ...noRows(), vertices };
  }
}

async function* endsOfEdges(
  store: Store,
  prefix: string,
  labels: readonly string[],
): AsyncGenerator<Rows, void> {
  const ends = new Set<string>();
  for await (const { edges } of pages((cursor) =>
    store.scanEdges({ prefix, labels, cursor, limit: BATCH_ROWS }),
  )) {
    for (const { tail, head } of edges) ends.add(tail).add(head);
    if (ends.size > MAX_EXPORTED_ENDS) {
      const limit = MAX_EXPORTED_ENDS.toLocaleString("en-US");
      throw pastLimit(`these labels join more than ${limit} vertices: export only their edges`);
    }
  }
  const keys = [...ends].filter((key) => key.startsWith(prefix)).sort();
  for (let at = 0; at < keys.length; at += KEYS_PER_REQUEST) {
    const found = await getVertices(store, keys.slice(at, at + KEYS_PER_REQUEST));
    yield { ...noRows(), vertices: found.filter((vertex) => vertex !== undefined) };
  }
}

async function* pages<Page extends { cursor: string | undefined }>(
  read: (cursor: string | undefined) => Page | Promise<Page>,
): AsyncGenerator<Page, void> {
  let cursor: string | undefined;
  do {
    const page = await read(cursor);
    yield page;
    cursor = page.cursor;
  } while (cursor !== undefined);
}
