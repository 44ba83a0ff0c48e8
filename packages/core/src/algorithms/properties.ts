import { NONE, type IndexedGraph } from "../graph/indexed-graph.js";
import type { ReadonlyGraph } from "../graph/readonly-graph.js";
import { splitInTwo } from "./bipartition.js";
import { strongLabels, weakLabels, type Labelling } from "./component-labels.js";
import { firstCycle } from "./first-cycle.js";
import { viewOf } from "./inputs.js";

/** What a graph is at present, whatever its traits allow. An empty graph is not connected. */
export interface GraphProperties {
  readonly name: string;
  readonly directed: boolean;
  readonly vertexCount: number;
  readonly edgeCount: number;
  readonly minDegree: number;
  readonly maxDegree: number;
  readonly averageDegree: number;
  readonly hasSelfLoop: boolean;
  readonly hasNegativeWeight: boolean;
  /** No self-loops and no parallel edges. */
  readonly simple: boolean;
  /** All degrees are equal; if directed, all in-degrees and all out-degrees are. */
  readonly regular: boolean;
  /** Simple, with an edge from every vertex to every other. */
  readonly complete: boolean;
  readonly acyclic: boolean;
  readonly bipartite: boolean;
  /** In one piece, ignoring direction. */
  readonly connected: boolean;
  /** Of any two vertices, at least one reaches the other. */
  readonly unilaterallyConnected: boolean;
  /** Every vertex reaches every other. */
  readonly stronglyConnected: boolean;
  /** No cycle, even ignoring direction. */
  readonly forest: boolean;
  /** A connected forest. */
  readonly tree: boolean;
}

/** O(V + E). */
export function graphProperties<K, V, E>(graph: ReadonlyGraph<K, V, E>): GraphProperties {
  const { indexed } = viewOf(graph);
  const { directed, vertexCount, edgeCount } = indexed;
  const pieces = weakLabels(indexed).count;
  const strong = strongLabels(indexed);
  const { hasSelfLoop, simple } = simplicity(indexed);
  const forest = edgeCount === vertexCount - pieces;
  return {
    name: graph.name,
    directed,
    vertexCount,
    edgeCount,
    ...degreeProperties(indexed),
    hasSelfLoop,
    hasNegativeWeight: indexed.firstNegativeEdge !== NONE,
    simple,
    complete: simple && edgeCount * (directed ? 1 : 2) === vertexCount * (vertexCount - 1),
    acyclic: directed ? strong.count === vertexCount && !hasSelfLoop : forest,
    bipartite: splitInTwo(indexed).oddEdge === NONE,
    connected: pieces === 1,
    unilaterallyConnected: formsChain(indexed, strong),
    stronglyConnected: strong.count === 1,
    forest,
    tree: forest && pieces === 1,
  };
}

/** O(V + E). */
export function isAcyclic<K, V, E>(graph: ReadonlyGraph<K, V, E>): boolean {
  return firstCycle(viewOf(graph).indexed) === undefined;
}

/** Whether the graph is in exactly one piece, ignoring direction. O(V + E). */
export function isConnected<K, V, E>(graph: ReadonlyGraph<K, V, E>): boolean {
  return weakLabels(viewOf(graph).indexed).count === 1;
}

type DegreeProperties = Pick<GraphProperties, `${"min" | "max" | "average"}Degree` | "regular">;

function degreeProperties(graph: IndexedGraph): DegreeProperties {
  const { vertexCount, edgeCount, tails, heads } = graph;
  if (vertexCount === 0) return { minDegree: 0, maxDegree: 0, averageDegree: 0, regular: true };
  const degrees = new Int32Array(vertexCount);
  for (let edge = 0; edge < edgeCount; edge++) degrees[tails[edge]]++;
  const leaveAlike = degrees.every((degree) => degree === degrees[0]);
  for (let edge = 0; edge < edgeCount; edge++) degrees[heads[edge]]++;
  const minDegree = degrees.reduce((least, degree) => Math.min(least, degree));
  const maxDegree = degrees.reduce((most, degree) => Math.max(most, degree));
  const regular = minDegree === maxDegree && (leaveAlike || !graph.directed);
  return { minDegree, maxDegree, averageDegree: (2 * edgeCount) / vertexCount, regular };
}

function simplicity(graph: IndexedGraph): { hasSelfLoop: boolean; simple: boolean } {
  const { offsets, targets } = graph.outgoing;
  const lastSeenFrom = new Int32Array(graph.vertexCount).fill(NONE);
  let simple = true;
  for (let vertex = 0; vertex < graph.vertexCount; vertex++) {
    for (let arc = offsets[vertex]; arc < offsets[vertex + 1]; arc++) {
      if (targets[arc] === vertex) return { hasSelfLoop: true, simple: false };
      if (lastSeenFrom[targets[arc]] === vertex) simple = false;
      lastSeenFrom[targets[arc]] = vertex;
    }
  }
  return { hasSelfLoop: false, simple };
}

/** Whether an edge leads from each strong component to the next. */
function formsChain({ edgeCount, tails, heads }: IndexedGraph, strong: Labelling): boolean {
  const { labels, count } = strong;
  const leadsOn = new Uint8Array(count);
  for (let edge = 0; edge < edgeCount; edge++) {
    if (labels[heads[edge]] === labels[tails[edge]] + 1) leadsOn[labels[tails[edge]]] = 1;
  }
  return count > 0 && leadsOn.indexOf(0) === count - 1;
}
