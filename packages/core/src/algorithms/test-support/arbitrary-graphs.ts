import fc from "fast-check";
import { Graph } from "../../graph/index.js";

/** Small graphs with self-loops, parallel edges and several components. */
export function arbitraryColumns({
  weight = fc.integer({ min: 0, max: 6 }) as fc.Arbitrary<number>,
  maxVertices = 7,
  maxEdges = 16,
} = {}) {
  return fc.integer({ min: 1, max: maxVertices }).chain((vertexCount) => {
    const vertex = fc.nat(vertexCount - 1);
    return fc
      .array(fc.tuple(vertex, vertex, weight), { maxLength: maxEdges, size: "max" })
      .map((rows) => ({
        vertexCount,
        tails: rows.map((row) => row[0]),
        heads: rows.map((row) => row[1]),
        weights: rows.map((row) => row[2]),
      }));
  });
}

type GraphShape = Parameters<typeof arbitraryColumns>[0] & { directed?: boolean };

/** The same as multigraphs keyed from 0, whose edges' ids are their positions. */
export function arbitraryGraph({ directed, ...shape }: GraphShape = {}) {
  return fc
    .tuple(arbitraryColumns(shape), directed === undefined ? fc.boolean() : fc.constant(directed))
    .map(([{ vertexCount, tails, heads, weights }, directed]) => {
      const graph = new Graph<number>({ directed, multi: true });
      for (let key = 0; key < vertexCount; key++) graph.addVertex(key);
      tails.forEach((tail, edge) => graph.addEdge(tail, heads[edge], { weight: weights[edge] }));
      return Object.assign(graph, {
        [fc.toStringMethod]: () => JSON.stringify({ directed, vertexCount, tails, heads, weights }),
      });
    });
}

export function forAllGraphs(shape: GraphShape, check: (graph: Graph<number>) => void, runs = 200) {
  fc.assert(fc.property(arbitraryGraph(shape), check), { numRuns: runs });
}

/** A graph from text such as "ab:6 bc d": edges with optional weights, and lone vertices. */
export function sketch(text: string, options: ConstructorParameters<typeof Graph<string>>[0] = {}) {
  const graph = new Graph<string>({ directed: true, ...options });
  for (const [[tail, head], weight] of text.split(" ").map((word) => word.split(":"))) {
    if (head === undefined) graph.addVertex(tail);
    else graph.addEdge(tail, head, { weight: Number(weight ?? 1) });
  }
  return graph;
}

export function completeGraph(vertexCount: number) {
  const graph = new Graph<number>();
  for (let head = 0; head < vertexCount; head++) {
    for (let tail = 0; tail < head; tail++) graph.addEdge(tail, head);
  }
  return graph;
}

export const ends = (edges: readonly { tail: unknown; head: unknown }[]) =>
  edges.map(({ tail, head }) => `${tail}${head}`);
