import type { Edge } from "../graph/elements.js";
import { edgeError, vertexError } from "../graph/graph-error.js";
import { indexesWhere, NONE } from "../graph/indexed-graph.js";
import type { ReadonlyGraph } from "../graph/readonly-graph.js";
import { quote } from "../quote.js";
import { dinic } from "./dinic.js";
import { costsOf, viewOf, type EdgeTypeOption } from "./inputs.js";
import { firstNegativeCost } from "./shortest-path.js";

export interface MaxFlowOptions<K = string, E = unknown> extends EdgeTypeOption {
  /** Each edge's capacity, which may be Infinity. Default: its weight. */
  readonly capacity?: (edge: Edge<K, E>) => number;
}

export interface MaxFlow<K = string, E = unknown> {
  readonly value: number;
  /** Every edge with what it carries. On an undirected edge, a negative flow runs head to tail. */
  readonly flows: (Edge<K, E> & { readonly flow: number })[];
  /** The minimum cut nearest the source. The capacities of its edges add up to `value`. */
  readonly cut: { readonly edges: Edge<K, E>[]; readonly sourceSide: K[]; readonly sinkSide: K[] };
}

/** The most that can flow from `source` to `sink`, and what limits it. Dinic, O(V² · E). */
export function maxFlow<K, V, E>(
  graph: ReadonlyGraph<K, V, E>,
  source: NoInfer<K>,
  sink: NoInfer<K>,
  options: MaxFlowOptions<NoInfer<K>, NoInfer<E>> = {},
): MaxFlow<K, E> {
  const view = viewOf(graph, options, ["capacity", "edgeType"]);
  const { vertexCount, edgeCount, tails, heads, directed } = view.indexed;
  const [from, to] = [view.indexOf(source), view.indexOf(sink)];
  if (from === to) throw vertexError("INVALID_ARGUMENT", sink, "cannot be both source and sink");
  const capacities = costsOf(view, options.capacity);
  const negative = firstNegativeCost(view.indexed, capacities);
  if (negative !== NONE) {
    throw edgeError("FAILED_PRECONDITION", view.edge(negative), "has a negative capacity");
  }

  const { value, flows, levels } = dinic(view.indexed, from, to, capacities);
  if (value === Infinity) {
    throw vertexError("OUT_OF_RANGE", source, `can send an unlimited flow to ${quote(sink)}`);
  }
  const isNear = (vertex: number): boolean => levels[vertex] !== NONE;
  const isCut = (edge: number): boolean =>
    isNear(tails[edge]) !== isNear(heads[edge]) && (!directed || isNear(tails[edge]));
  // Sums of fractions can stray past a bound in the last digit.
  const bounded = (flow: number, edge: number): number =>
    Math.min(capacities[edge], Math.max(flow, directed ? 0 : 0 - capacities[edge]));
  return {
    value,
    flows: Array.from(flows, (flow, edge) =>
      Object.assign(view.edge(edge), { flow: bounded(flow, edge) }),
    ),
    cut: {
      edges: view.edges(indexesWhere(edgeCount, isCut)),
      sourceSide: view.keys(indexesWhere(vertexCount, isNear)),
      sinkSide: view.keys(indexesWhere(vertexCount, (vertex) => !isNear(vertex))),
    },
  };
}
