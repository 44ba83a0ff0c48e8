import type { Edge } from "../graph/elements.js";
import { vertexError } from "../graph/graph-error.js";
import type { GraphView } from "../graph/graph-view.js";
import { indexesWhere, keepEdges, NONE } from "../graph/indexed-graph.js";
import type { ReadonlyGraph } from "../graph/readonly-graph.js";
import { quote } from "../quote.js";
import { minimumArborescence } from "./arborescence.js";
import { groupByLabel, weakLabels } from "./component-labels.js";
import { DisjointSets } from "./disjoint-sets.js";
import { costsOf, requireDirected, viewOf, WEIGHT_OPTIONS, type WeightOptions } from "./inputs.js";

/** A tree inside a graph. `spanningSubgraph(graph, tree.edges)` makes a graph of it. */
export interface SpanningTree<K = string, E = unknown> {
  readonly vertices: K[];
  readonly edges: Edge<K, E>[];
  readonly weight: number;
}

type Options<K, E> = WeightOptions<NoInfer<K>, NoInfer<E>>;
/** Multiplies weights, so that the least result is the one wanted. */
type Sign = 1 | -1;

/** The lightest tree that joins all vertices, ignoring direction. Throws if none does. O(E log E). */
export function minimumSpanningTree<K, V, E>(
  graph: ReadonlyGraph<K, V, E>,
  options: Options<K, E> = {},
): SpanningTree<K, E> {
  return onlyTree(kruskal(graph, options, 1));
}

/** The heaviest tree that joins all vertices, ignoring direction. Throws if none does. O(E log E). */
export function maximumSpanningTree<K, V, E>(
  graph: ReadonlyGraph<K, V, E>,
  options: Options<K, E> = {},
): SpanningTree<K, E> {
  return onlyTree(kruskal(graph, options, -1));
}

/** The lightest tree of each piece of the graph, ignoring direction. O(E log E). */
export function minimumSpanningForest<K, V, E>(
  graph: ReadonlyGraph<K, V, E>,
  options: Options<K, E> = {},
): SpanningTree<K, E>[] {
  return kruskal(graph, options, 1);
}

/** The heaviest tree of each piece of the graph, ignoring direction. O(E log E). */
export function maximumSpanningForest<K, V, E>(
  graph: ReadonlyGraph<K, V, E>,
  options: Options<K, E> = {},
): SpanningTree<K, E>[] {
  return kruskal(graph, options, -1);
}

/** The lightest tree of directed edges from `root` to all that it reaches. O(E log V). */
export function minimumSpanningArborescence<K, V, E>(
  graph: ReadonlyGraph<K, V, E>,
  root: NoInfer<K>,
  options: Options<K, E> = {},
): SpanningTree<K, E> {
  return arborescence(graph, root, options, 1);
}

/** The heaviest tree of directed edges from `root` to all that it reaches. O(E log V). */
export function maximumSpanningArborescence<K, V, E>(
  graph: ReadonlyGraph<K, V, E>,
  root: NoInfer<K>,
  options: Options<K, E> = {},
): SpanningTree<K, E> {
  return arborescence(graph, root, options, -1);
}

/** Of equal edges, the one added first is preferred. */
function kruskal<K, V, E>(
  graph: ReadonlyGraph<K, V, E>,
  options: Options<K, E>,
  sign: Sign,
): SpanningTree<K, E>[] {
  const view: GraphView<K, E> = viewOf(graph, options, WEIGHT_OPTIONS);
  const costs = costsOf(view, options.weight);
  const { vertexCount, edgeCount, tails, heads } = view.indexed;
  const sets = new DisjointSets(vertexCount);
  const chosen = indexesWhere(edgeCount, (edge) => costs[edge] !== Infinity)
    .sort((one, other) => sign * (costs[one] - costs[other]))
    .filter((edge) => sets.join(tails[edge], heads[edge]));
  const pieces = weakLabels(keepEdges(view.indexed, chosen));
  const trees = groupByLabel(pieces, (vertex) => vertex).map((vertices) => ({
    vertices,
    edges: [] as number[],
  }));
  for (const edge of chosen) trees[pieces.labels[tails[edge]]].edges.push(edge);
  return trees.map((tree) => view.path(tree, costs));
}

function onlyTree<K, E>(forest: SpanningTree<K, E>[]): SpanningTree<K, E> {
  if (forest.length <= 1) return forest[0] ?? { vertices: [], edges: [], weight: 0 };
  const problem = `is not connected to ${quote(forest[0].vertices[0])}; ask for a spanning forest`;
  throw vertexError("FAILED_PRECONDITION", forest[1].vertices[0], problem);
}

function arborescence<K, V, E>(
  graph: ReadonlyGraph<K, V, E>,
  root: K,
  options: Options<K, E>,
  sign: Sign,
): SpanningTree<K, E> {
  const view = viewOf(graph, options, WEIGHT_OPTIONS);
  requireDirected(view, "an arborescence");
  const top = view.indexOf(root);
  const costs = costsOf(view, options.weight);
  const signed = Float64Array.from(costs, (cost) => (cost === Infinity ? cost : sign * cost));
  const parentEdges = minimumArborescence(view.indexed, top, signed);
  const below = indexesWhere(parentEdges.length, (vertex) => parentEdges[vertex] !== NONE);
  const edges = below.map((vertex) => parentEdges[vertex]);
  return view.path({ vertices: [top, ...below], edges }, costs);
}
