import type { Outcome, RenewEdge, SetHalfLife, WriteEdge, WriteEdges } from "./commands.js";
import { Decay } from "./decay.js";
import type { GraphState } from "./graph-state.js";
import { UNKNOWN_LABEL } from "./labels.js";
import { ReadAhead, ROWS_PER_RUN } from "./read-ahead.js";
import type { EdgeKey } from "./requests.js";
import { NONE } from "./rows.js";
import { saturate } from "./scaled.js";

export function writeEdge(graph: GraphState, command: WriteEdge): Outcome {
  const { label, weight, deadline, eventTimeMs } = command;
  const change = command.kind === "addEdge" ? "add" : "put";
  let edge = NONE;
  if (deadline > graph.timeMs) {
    const tail = endpoint(graph, command.tail, deadline);
    const head = endpoint(graph, command.head, deadline);
    edge = contribute(graph, change, tail, head, label, weight, deadline, eventTimeMs);
  } else if (change === "put") {
    deleteEdge(graph, command);
  } else {
    edge = graph.findLiveEdge(command, graph.timeMs);
  }
  return edge === NONE ? 0 : graph.edges.weightOf(edge, graph.timeMs);
}

export function writeEdges(graph: GraphState, command: WriteEdges): Outcome {
  const readAhead = new ReadAhead(graph, command);
  const count = command.tails.length;
  for (let start = 0; start < count; start += ROWS_PER_RUN) {
    const end = Math.min(count, start + ROWS_PER_RUN);
    readAhead.prepare(start, end);
    writeRun(graph, command, readAhead.vertices, start, end);
  }
  return count;
}

function writeRun(
  graph: GraphState,
  command: WriteEdges,
  vertices: Int32Array,
  start: number,
  end: number,
): void {
  const { keys, tails, heads, weights, labels, labelNames, deadlines, eventTimesMs } = command;
  const change = command.kind === "addEdges" ? "add" : "put";
  for (let row = start; row < end; row++) {
    const label = labelNames[cell(labels, row)];
    const deadline = cell(deadlines, row);
    if (deadline > graph.timeMs) {
      const tail = endpointAt(graph, keys, vertices, tails[row], deadline);
      const head = endpointAt(graph, keys, vertices, heads[row], deadline);
      const eventTimeMs = cell(eventTimesMs, row);
      contribute(graph, change, tail, head, label, cell(weights, row), deadline, eventTimeMs);
    } else if (change === "put") {
      deleteEdge(graph, { tail: keys[tails[row]], head: keys[heads[row]], label });
    }
  }
}

export function renewEdge(graph: GraphState, command: RenewEdge): Outcome {
  const { deadline } = command;
  if (deadline <= graph.timeMs) return deleteEdge(graph, command);
  const edge = graph.findLiveEdge(command, graph.timeMs);
  if (edge === NONE) return 0;
  extend(graph, graph.ports.vertexOf(graph.edgeTable.tailOf(edge)), deadline);
  extend(graph, graph.ports.vertexOf(graph.edgeTable.headOf(edge)), deadline);
  graph.edges.renew(edge, graph.timeMs, deadline);
  graph.hooks.observer?.edgeChanged("renew", edge, NaN);
  return 1;
}

export function deleteEdge(graph: GraphState, key: EdgeKey): Outcome {
  const edge = graph.findLiveEdge(key, graph.timeMs);
  if (edge === NONE) return 0;
  graph.hooks.observer?.edgeChanged("delete", edge, NaN);
  graph.edges.remove(edge);
  return 1;
}

export function setHalfLife({ labels, timeMs }: GraphState, command: SetHalfLife): Outcome {
  const known = labels.find(command.label);
  const before = known === UNKNOWN_LABEL ? undefined : labels.decayOf(known);
  if (command.halfLifeMs === (before?.halfLifeMs ?? Infinity)) return 0;
  const decay = new Decay(command.halfLifeMs, timeMs, before?.halvingsAt(timeMs) ?? 0);
  labels.setDecay(labels.intern(command.label), decay);
  return 1;
}

/** A column with a single row gives that row for every edge. */
export function cell(column: number[], row: number): number {
  return column[column.length === 1 ? 0 : row];
}

function endpoint(graph: GraphState, key: string, deadline: number): number {
  const known = graph.vertices.findForWrite(key, graph.timeMs);
  if (known !== NONE) {
    extend(graph, known, deadline);
    return known;
  }
  const vertex = graph.vertices.create(key, deadline);
  graph.hooks.observer?.vertexChanged("imply", vertex);
  return vertex;
}

function endpointAt(
  graph: GraphState,
  keys: string[],
  vertices: Int32Array,
  position: number,
  deadline: number,
): number {
  if (vertices[position] === NONE) vertices[position] = endpoint(graph, keys[position], deadline);
  else extend(graph, vertices[position], deadline);
  return vertices[position];
}

/** An implied vertex lives until the latest deadline of any edge write that touched it. */
function extend({ ports, vertices }: GraphState, vertex: number, deadline: number): void {
  if (deadline > ports.deadlineOf(vertex) && ports.valueAt(vertex) === undefined) {
    vertices.setDeadline(vertex, deadline);
  }
}

function contribute(
  { edges, labels, hooks, timeMs }: GraphState,
  change: "add" | "put",
  tail: number,
  head: number,
  labelName: string,
  weight: number,
  deadline: number,
  eventTimeMs: number,
): number {
  const label = labels.intern(labelName);
  const decay = labels.decayOf(label);
  let mantissa = weight;
  let exponent = 0;
  if (decay !== undefined) {
    const halvings = decay.halvingsAt(eventTimeMs < timeMs ? eventTimeMs : timeMs);
    exponent = Math.floor(halvings);
    mantissa = saturate(weight * 2 ** (halvings - exponent));
  }

  let edge = edges.find(tail, head, label);
  if (edge === NONE) {
    edge = edges.create(tail, head, label, mantissa, exponent, deadline);
  } else if (edges.deadlineOf(edge) <= timeMs) {
    hooks.observer?.edgeChanged("expire", edge, NaN);
    edges.replace(edge, mantissa, exponent, deadline);
  } else if (change === "put") {
    edges.replace(edge, mantissa, exponent, deadline);
  } else {
    edges.add(edge, mantissa, exponent, deadline);
  }
  hooks.observer?.edgeChanged(change, edge, weight);
  return edge;
}
