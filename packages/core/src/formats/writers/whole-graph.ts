import type { DetailedRows, Fields } from "../batches.js";
import { noRows } from "../batches.js";
import { MAX_DOCUMENT_ROWS, tooManyRows } from "../limits.js";

/** All that a document needs to know before its first line. */
export interface WholeGraph extends DetailedRows {
  /** `directed`, and any name and other traits. */
  declared: Fields & { directed: boolean; name?: string };
}

export async function gather(
  batches: AsyncIterable<DetailedRows> | Iterable<DetailedRows>,
  declared: WholeGraph["declared"],
): Promise<WholeGraph> {
  const graph = { ...noRows(), declared };
  for await (const { halfLives, vertices, edges } of batches) {
    for (const halfLife of halfLives) graph.halfLives.push(halfLife);
    for (const vertex of vertices) graph.vertices.push(vertex);
    for (const edge of edges) graph.edges.push(edge);
    if (graph.vertices.length + graph.edges.length > MAX_DOCUMENT_ROWS) throw tooManyRows();
  }
  return graph;
}

/** Other tools refuse an edge whose end is not listed. */
export function withAllEnds(graph: WholeGraph): WholeGraph {
  const vertices = [...graph.vertices];
  const keys = new Set(vertices.map(({ key }) => key));
  for (const { tail, head } of graph.edges) {
    for (const key of [tail, head]) if (keys.size < keys.add(key).size) vertices.push({ key });
  }
  return { ...graph, vertices };
}

export function hasParallelEdges(
  edges: readonly { tail: string; head: string }[],
  directed: boolean,
): boolean {
  const pairs = new Set<string>();
  return edges.some(({ tail, head }) => {
    const [first, second] = directed || tail <= head ? [tail, head] : [head, tail];
    return pairs.size === pairs.add(`${first.length}:${first}${second}`).size;
  });
}

export function isMulti({ declared, edges }: WholeGraph): boolean {
  return declared.multi === true || hasParallelEdges(edges, declared.directed);
}
