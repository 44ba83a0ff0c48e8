// Colours are the whole numbers from 0. Direction is ignored.

import type { Edge } from "../../graph/elements.js";
import { edgeError } from "../../graph/graph-error.js";
import { byKey, type GraphView } from "../../graph/graph-view.js";
import { IndexedGraph, indexesWhere } from "../../graph/indexed-graph.js";
import { checkDerivedSize } from "../../graph/operators/derive.js";
import type { ReadonlyGraph } from "../../graph/readonly-graph.js";
import { checkCount, viewOf, type EdgeTypeOption } from "../inputs.js";
import { colourCount, dsatur } from "./dsatur.js";
import { searchColouring, type Steps } from "./exact-search.js";
import { runInSlices } from "./run-in-slices.js";
import { vizing } from "./vizing.js";

export type ColouredEdge<K = string, E = unknown> = Edge<K, E> & { readonly colour: number };

export interface ExactColouringOptions extends EdgeTypeOption {
  /** Ends the search with CANCELLED, or with DEADLINE_EXCEEDED if it is a timeout's signal. */
  readonly signal?: AbortSignal;
}

/**
 * A colour for each vertex that differs from its neighbours'. It uses few colours, though not always
 * the fewest. Throws on a self-loop. DSatur, O(E log V).
 */
export function colourVertices<K, V, E>(
  graph: ReadonlyGraph<K, V, E>,
  options: EdgeTypeOption = {},
): Map<K, number> {
  const view = viewOf(graph, options, ["edgeType"]);
  const [loop] = selfLoops(view.indexed);
  if (loop === undefined) return byKey(view, dsatur(view.indexed));
  throw edgeError(
    "FAILED_PRECONDITION",
    view.edge(loop),
    "is a self-loop, which no colouring allows",
  );
}

/**
 * Every edge, with a colour that no other edge at its ends has. If Δ is the most edges at a vertex, it
 * uses Δ colours on a bipartite graph, at most Δ + 1 on a simple one, and below 2Δ on any. O(V · E).
 */
export function colourEdges<K, V, E>(
  graph: ReadonlyGraph<K, V, E>,
  options: EdgeTypeOption = {},
): ColouredEdge<K, E>[] {
  const view = viewOf(graph, options, ["edgeType"]);
  return colouredEdges(view, vizing(view.indexed));
}

/**
 * A vertex colouring with at most `colours` colours, or undefined if none exists. It can take
 * exponential time, so it lets other work run meanwhile, and should be given a `signal`.
 */
export async function colourVerticesExactly<K, V, E>(
  graph: ReadonlyGraph<K, V, E>,
  colours: number,
  options: ExactColouringOptions = {},
): Promise<Map<K, number> | undefined> {
  const view = viewOf(graph, options, ["edgeType", "signal"]);
  checkCount("colours", colours);
  if (selfLoops(view.indexed).length > 0) return undefined;
  const found = await runInSlices(searchColouring(view.indexed, colours), options.signal);
  return found && byKey(view, found);
}

/** As `colourVerticesExactly`, for edges, and at exponential cost likewise. */
export async function colourEdgesExactly<K, V, E>(
  graph: ReadonlyGraph<K, V, E>,
  colours: number,
  options: ExactColouringOptions = {},
): Promise<ColouredEdge<K, E>[] | undefined> {
  const view = viewOf(graph, options, ["edgeType", "signal"]);
  const steps = searchEdgeColouring(view.indexed, checkCount("colours", colours));
  const found = await runInSlices(steps, options.signal);
  return found && colouredEdges(view, found);
}

function* searchEdgeColouring(graph: IndexedGraph, limit: number): Steps<Int32Array | undefined> {
  const { offsets } = graph.incident;
  const degrees = offsets.slice(1).map((end, vertex) => end - offsets[vertex]);
  if (degrees.some((degree) => degree > limit)) return undefined;
  // One colour covers at most every second vertex.
  const pairs = degrees.filter((degree) => degree > 0).length >> 1;
  if (graph.edgeCount - selfLoops(graph).length > limit * pairs) return undefined;
  const quick = vizing(graph);
  if (colourCount(quick) <= limit) return quick;
  checkDerivedSize(degrees.reduce((sum, degree) => sum + (degree * (degree - 1)) / 2, 0));
  return yield* searchColouring(lineGraph(graph), limit);
}

/** A vertex for each edge, joined to those that share an end with it. */
function lineGraph(graph: IndexedGraph): IndexedGraph {
  const { offsets, edges } = graph.incident;
  const tails: number[] = [];
  const heads: number[] = [];
  for (let vertex = 0; vertex < graph.vertexCount; vertex++) {
    for (let arc = offsets[vertex]; arc < offsets[vertex + 1]; arc++) {
      for (let earlier = offsets[vertex]; earlier < arc; earlier++) {
        tails.push(edges[earlier]);
        heads.push(edges[arc]);
      }
    }
  }
  const weights = new Uint8Array(tails.length);
  return new IndexedGraph({ vertexCount: graph.edgeCount, tails, heads, weights, directed: false });
}

function selfLoops({ edgeCount, tails, heads }: IndexedGraph): number[] {
  return indexesWhere(edgeCount, (edge) => tails[edge] === heads[edge]);
}

function colouredEdges<K, E>(view: GraphView<K, E>, colours: Int32Array): ColouredEdge<K, E>[] {
  return Array.from(colours, (colour, edge) => Object.assign(view.edge(edge), { colour }));
}
