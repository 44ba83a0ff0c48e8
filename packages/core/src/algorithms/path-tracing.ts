import { NONE, type IndexedGraph } from "../graph/indexed-graph.js";

/** The path down a tree of parent edges to `vertex`, from the root or from the ancestor `top`. */
export function tracePath(
  graph: IndexedGraph,
  parentEdges: Int32Array,
  vertex: number,
  top: number = NONE,
): { vertices: number[]; edges: number[] } {
  const vertices = [vertex];
  const edges: number[] = [];
  while (vertex !== top && parentEdges[vertex] !== NONE) {
    edges.push(parentEdges[vertex]);
    vertex = graph.opposite(parentEdges[vertex], vertex);
    vertices.push(vertex);
  }
  return { vertices: vertices.reverse(), edges: edges.reverse() };
}
