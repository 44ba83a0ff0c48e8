// Applies a bulk write of edges, with the result and the edge events of writing them one by one.
//
// The rows go in runs (see edge-run.ts). The edges of a run that are certainly new are made and
// linked together. The rest follow one by one. That changes the order only of rows that are about
// different edges: once a row has claimed its edge, no later row is certain that it is new.
import { contribute, deleteEdge, halvingsOf, mantissaOf } from "./apply-edge-commands.js";
import { cell, type Outcome, type WriteEdges } from "./commands.js";
import { EdgeRun, MAX_RUN } from "./edge-run.js";
import { Endpoints } from "./endpoints.js";
import type { GraphState } from "./graph-state.js";

const fresh = new EdgeRun();
const unsure = new EdgeRun();

export function writeEdges(graph: GraphState, command: WriteEdges): Outcome {
  const count = command.tails.length;
  const endpoints = new Endpoints(graph, command);
  for (let start = 0; start < count;) {
    const end = endOfRun(command, start, graph.timeMs);
    if (end > start) {
      endpoints.prepare(start, end);
      readPorts(graph, command, endpoints.vertices, start, end);
      writeRun(graph, command, end);
    } else if (command.kind === "putEdges") {
      deleteRow(graph, command, start);
    }
    start = Math.max(end, start + 1);
  }
  return count;
}

/** A run stops short of a row that has already expired. */
function endOfRun({ tails, deadlines }: WriteEdges, start: number, timeMs: number): number {
  const limit = Math.min(tails.length, start + MAX_RUN);
  if (deadlines.length === 1) return deadlines[0] > timeMs ? limit : start;
  let end = start;
  while (end < limit && deadlines[end] > timeMs) end++;
  return end;
}

function deleteRow(graph: GraphState, command: WriteEdges, row: number): void {
  const { keys, tails, heads } = command;
  deleteEdge(graph, {
    tail: keys.at(tails[row])!,
    head: keys.at(heads[row])!,
    label: labelOf(command, row),
  });
}

function writeRun(graph: GraphState, command: WriteEdges, end: number): void {
  graph.edges.adjacency.claimEach(fresh, unsure);
  createFresh(graph, command);
  graph.edges.adjacency.linkEach(fresh);
  graph.edges.adjacency.readAhead(unsure);
  finishInOrder(graph, command, end);
}

function readPorts(
  graph: GraphState,
  command: WriteEdges,
  vertices: Int32Array,
  start: number,
  end: number,
): void {
  const { tails, heads, labelNames } = command;
  fresh.count = end - start;
  for (let at = 0; at < end - start; at++) {
    fresh.rows[at] = start + at;
    fresh.tails[at] = vertices[tails[start + at]];
    fresh.heads[at] = vertices[heads[start + at]];
  }
  // A vertex is its own port for unlabelled edges.
  if (labelNames.length === 1 && labelNames[0] === "") return;
  for (let at = 0; at < end - start; at++) {
    const label = graph.labels.intern(labelOf(command, start + at));
    fresh.tails[at] = graph.vertices.openPort(fresh.tails[at], label);
    fresh.heads[at] = graph.vertices.openPort(fresh.heads[at], label);
  }
}

function createFresh(graph: GraphState, { weights, deadlines, eventTimesMs }: WriteEdges): void {
  const { edges } = graph;
  const { hasDecays } = graph.labels;
  for (let at = 0; at < fresh.count; at++) {
    const row = fresh.rows[at];
    const tail = fresh.tails[at];
    const halvings = hasDecays ? halvingsOf(graph, tail, cell(eventTimesMs, row)) : 0;
    const mantissa = mantissaOf(cell(weights, row), halvings);
    fresh.edges[at] = edges.createUnlinked(
      tail,
      fresh.heads[at],
      mantissa,
      Math.floor(halvings),
      cell(deadlines, row),
    );
  }
}

/** Writes the unsure rows, and tells the observer of the fresh ones in their turn. */
function finishInOrder(graph: GraphState, command: WriteEdges, end: number): void {
  const { weights, deadlines, eventTimesMs } = command;
  const { hooks } = graph;
  const change = command.kind === "addEdges" ? "add" : "put";
  for (let at = 0, told = 0; ; at++) {
    const row = at < unsure.count ? unsure.rows[at] : end;
    for (; hooks.observer && told < fresh.count && fresh.rows[told] < row; told++) {
      hooks.observer.edgeChanged(change, fresh.edges[told], cell(weights, fresh.rows[told]));
    }
    if (row === end) return;
    // prettier-ignore
    contribute(
      graph, change, unsure.tails[at], unsure.heads[at],
      cell(weights, row), cell(deadlines, row), cell(eventTimesMs, row),
    );
  }
}

/** Not through `cell`, or V8 would turn this column of small integers into one of doubles. */
function labelOf({ labels, labelNames }: WriteEdges, row: number): string {
  return labelNames[labels[labels.length === 1 ? 0 : row]];
}
