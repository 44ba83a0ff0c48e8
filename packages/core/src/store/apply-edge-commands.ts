import type { Outcome, RenewEdge, SetHalfLife, WriteEdge } from "./commands.js";
import { Decay } from "./decay.js";
import type { GraphState } from "./graph-state.js";
import { UNKNOWN_LABEL } from "./labels.js";
import type { EdgeKey } from "./requests.js";
import { NONE } from "./rows.js";
import { saturate } from "./scaled.js";

/** The two vertices of the edge being written. */
const ends = new Int32Array(2);

export function writeEdge(graph: GraphState, command: WriteEdge): Outcome {
  const { weight, deadline, eventTimeMs } = command;
  const change = command.kind === "addEdge" ? "add" : "put";
  let edge = NONE;
  if (deadline > graph.timeMs) {
    graph.vertices.findEachLive([command.tail, command.head], 0, 2, graph.timeMs, ends);
    const tail = endpoint(graph, command.tail, ends[0], deadline);
    const head = endpoint(graph, command.head, ends[1], deadline);
    const label = graph.labels.intern(command.label);
    const tailPort = graph.vertices.openPort(tail, label);
    const headPort = graph.vertices.openPort(head, label);
    edge = contribute(graph, change, tailPort, headPort, weight, deadline, eventTimeMs);
  } else if (change === "put") {
    deleteEdge(graph, command);
  } else {
    edge = graph.findLiveEdge(command, graph.timeMs);
  }
  return edge === NONE ? 0 : graph.edges.weightOf(edge, graph.timeMs);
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

/** The vertex for one end of an edge write. `found` is the key's live vertex, or NONE if not known. */
export function endpoint(graph: GraphState, key: string, found: number, deadline: number): number {
  const known = found === NONE ? graph.vertices.findForWrite(key, graph.timeMs) : found;
  if (known === NONE) return imply(graph, key, deadline);
  extend(graph, known, deadline);
  return known;
}

function imply(graph: GraphState, key: string, deadline: number): number {
  const vertex = graph.vertices.create(key, deadline);
  graph.hooks.observer?.vertexChanged("imply", vertex);
  return vertex;
}

/** An implied vertex lives until the latest deadline of any edge write that touched it. */
export function extend({ ports, vertices }: GraphState, vertex: number, deadline: number): void {
  if (deadline > ports.deadlineOf(vertex) && ports.valueAt(vertex) === undefined) {
    vertices.setDeadline(vertex, deadline);
  }
}

/** The halvings that the label of this port had been through when an event happened. */
export function halvingsOf(
  { ports, labels, timeMs }: GraphState,
  port: number,
  eventTimeMs: number,
): number {
  const decay = labels.decayOf(ports.labelOf(port));
  return decay === undefined ? 0 : decay.halvingsAt(eventTimeMs < timeMs ? eventTimeMs : timeMs);
}

/** The exponent takes the whole halvings, and this the rest. */
export function mantissaOf(weight: number, halvings: number): number {
  return halvings === 0 ? weight : saturate(weight * 2 ** (halvings - Math.floor(halvings)));
}

/** Writes the edge between two ports, and returns it. */
export function contribute(
  graph: GraphState,
  change: "add" | "put",
  tail: number,
  head: number,
  weight: number,
  deadline: number,
  eventTimeMs: number,
): number {
  const { edges, hooks, timeMs } = graph;
  const halvings = halvingsOf(graph, tail, eventTimeMs);
  const mantissa = mantissaOf(weight, halvings);
  const exponent = Math.floor(halvings);
  let edge = edges.adjacency.find(tail, head);
  if (edge === NONE) {
    edge = edges.createUnlinked(tail, head, mantissa, exponent, deadline);
    edges.adjacency.link(edge, tail, head);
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
