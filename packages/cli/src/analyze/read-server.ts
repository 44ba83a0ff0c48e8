import type { Context } from "../command.js";
import { PAGE_SIZE } from "../paging.js";
import type { EdgeList } from "./edge-list.js";

/** The keys that start with `prefix`, and those edges from them that have one of the `labels`. */
export interface Selection {
  prefix?: string;
  labels?: string[];
}

/** One small page at a time, so the server goes on serving. Writes meanwhile may or may not be seen. */
export async function readServer(
  list: EdgeList,
  { prefix, labels }: Selection,
  { db, call }: Context,
): Promise<void> {
  let cursor: string | undefined;
  do {
    const page = await db.scanEdges({ prefix, labels, limit: PAGE_SIZE, cursor, ...call });
    for (const edge of page.edges) list.addEdge(edge);
    cursor = page.cursor;
  } while (cursor !== undefined);

  // A vertex has no label, so a label's graph is just the ends of its edges.
  if (labels) return;
  do {
    const page = await db.scanVertices({ prefix, limit: PAGE_SIZE, cursor, ...call });
    for (const { key } of page.vertices) list.addVertex(key);
    cursor = page.cursor;
  } while (cursor !== undefined);
}
