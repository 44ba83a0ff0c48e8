// In a store with steady expiry something nearly always awaits the sweep, but only a little. Listing
// the vertices that it touches lets a query trust the lengths of all the other lists.
import type { GraphState } from "../../store/graph-state.js";
import { IN, OUT, listOf } from "../../store/port-table.js";
import { NONE } from "../../store/rows.js";

/** About a millisecond's work for each. Past either, counting degrees is cheaper. */
const MAX_ROWS = 32_768;
const MAX_EDGES = 8192;

/** Includes every vertex with an edge that is not live at `timeMs`. `undefined` if they are many. */
export function unsweptVertices(graph: GraphState, timeMs: number): Set<number> | undefined {
  const { ports, edgeTable, edges, vertices, lists } = graph;
  const { nodes } = edges.trees;
  const edgeRows = edges.deadlines.suspects(timeMs, MAX_ROWS);
  const nodeRows = edges.trees.deadlines.suspects(timeMs, MAX_ROWS);
  const vertexRows = vertices.deadlines.suspects(timeMs, MAX_ROWS);
  if (!edgeRows || !nodeRows || !vertexRows || vertices.dead.length > MAX_EDGES) return undefined;

  const isDue = (deadline: number): boolean => deadline > 0 && deadline <= timeMs;
  const stale = [
    ...edgeRows.filter((edge) => isDue(edgeTable.deadlineOf(edge))),
    ...nodeRows.filter((node) => isDue(nodes.deadlineOf(node))).map((node) => nodes.edgeOf(node)),
  ];
  const gone = [...vertices.dead, ...vertexRows.filter((row) => isDue(ports.deadlineOf(row)))];
  for (const vertex of gone) {
    if (stale.length + ports.degreeOf(vertex, OUT) + ports.degreeOf(vertex, IN) > MAX_EDGES)
      return undefined;
    for (let port = vertex; port !== NONE; port = ports.nextPort(port)) {
      for (const list of [listOf(port, OUT), listOf(port, IN)]) {
        for (let at = 0; at < ports.countOf(list); at++) stale.push(lists.edgeAt(list, at));
      }
    }
  }
  if (stale.length > MAX_EDGES) return undefined;
  const touched = new Set<number>();
  for (const edge of stale) {
    touched.add(ports.vertexOf(edgeTable.tailOf(edge))).add(ports.vertexOf(edgeTable.headOf(edge)));
  }
  return touched;
}
