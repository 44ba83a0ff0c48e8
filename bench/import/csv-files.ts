// Two shapes of file, since the server's time goes on finding vertices, and so depends on their order.
import type { EdgeInput } from "@lantern/core";
import { powerLawVertices } from "../harness/edge-list.js";
import { EDGES_PER_CALL, syntheticEdges } from "../harness/synthetic-edges.js";

const RATINGS_PER_USER = 100;
const RATINGS_PER_ITEM = 250;

/** Grouped by user, as a table of ratings is published, over items of which a few are popular. */
export function ratingsCsv(rows: number): Iterable<string> {
  const popular = powerLawVertices(rows / RATINGS_PER_ITEM, 7);
  function* chunks(): Generator<EdgeInput[], void> {
    for (let first = 0; first < rows; first += EDGES_PER_CALL) {
      yield Array.from({ length: EDGES_PER_CALL }, (_, row) => ({
        tail: `user:${Math.floor((first + row) / RATINGS_PER_USER)}`,
        head: `item:${popular()}`,
        weight: (1 + (row % 10)) / 2,
      }));
    }
  }
  return csv(chunks());
}

/** The hard case: in no order, with a vertex for every ten rows. */
export function shuffledCsv(rows: number): Iterable<string> {
  return csv(syntheticEdges(rows));
}

function* csv(chunks: Iterable<EdgeInput[]>): Generator<string, void> {
  yield "source,target,weight\n";
  for (const edges of chunks) {
    yield edges.map(({ tail, head, weight }) => `${tail},${head},${weight}\n`).join("");
  }
}
