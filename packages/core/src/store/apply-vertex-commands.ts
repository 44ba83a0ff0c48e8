import type { DeleteVertices, Outcome, PutVertices, RenewVertex } from "./commands.js";
import type { GraphState } from "./graph-state.js";
import { NONE } from "./rows.js";

export function putVertices(graph: GraphState, command: PutVertices): Outcome {
  const { vertices, timeMs } = graph;
  const { keys, values, deadlines, ifAbsent } = command;
  let written = 0;
  for (let row = 0; row < keys.length; row++) {
    let vertex = vertices.findForWrite(keys[row], timeMs);
    if (ifAbsent && vertex !== NONE) continue;
    written++;
    if (deadlines[row] <= timeMs) {
      if (vertex !== NONE) vertices.remove(vertex, "delete");
      continue;
    }
    if (vertex === NONE) vertex = vertices.create(keys[row], deadlines[row]);
    else vertices.setDeadline(vertex, deadlines[row]);
    vertices.setValue(vertex, values[row]);
    graph.hooks.observer?.vertexChanged("put", vertex);
  }
  return written;
}

export function renewVertex(graph: GraphState, { key, deadline }: RenewVertex): Outcome {
  const { vertices } = graph;
  const vertex = vertices.findLive(key, graph.timeMs);
  if (vertex === NONE) return 0;
  if (deadline <= graph.timeMs) {
    vertices.remove(vertex, "delete");
    return 1;
  }
  vertices.setDeadline(vertex, deadline);
  if (graph.ports.valueAt(vertex) === undefined) vertices.setValue(vertex, null);
  graph.hooks.observer?.vertexChanged("renew", vertex);
  return 1;
}

export function deleteVertices(graph: GraphState, { keys }: DeleteVertices): Outcome {
  let deleted = 0;
  for (const key of keys) {
    const vertex = graph.vertices.findLive(key, graph.timeMs);
    if (vertex === NONE) continue;
    graph.vertices.remove(vertex, "delete");
    deleted++;
  }
  return deleted;
}
