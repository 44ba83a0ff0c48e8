import { costsOf, viewOf, WEIGHT_OPTIONS, type WeightOptions } from "../algorithms/inputs.js";
import { johnson } from "../algorithms/shortest-paths.js";
import { GraphError } from "./graph-error.js";
import type { GraphView } from "./graph-view.js";
import { indexesWhere, type IndexedGraph } from "./indexed-graph.js";
import type { ReadonlyGraph } from "./readonly-graph.js";

/** A matrix this wide takes half a gigabyte. */
const MAX_MATRIX_VERTICES = 8192;

/** `rows[i][j]` is about the way from `keys[i]` to `keys[j]`. */
export interface Matrix<K = string> {
  readonly keys: K[];
  readonly rows: number[][];
}

export interface MatrixOptions<K = string, E = unknown> extends WeightOptions<K, E> {
  /** The entry where there is no edge, or no path. Default: Infinity. */
  readonly missing?: number;
}

/** How many edges lead from each vertex to each. An undirected self-loop counts twice. O(V² + E). */
export function adjacencyMatrix<K, V, E>(graph: ReadonlyGraph<K, V, E>): Matrix<K> {
  const view = viewOf(graph);
  const matrix = filledMatrix(view, 0);
  forEachWay(view.indexed, (from, to) => matrix.rows[from][to]++);
  return matrix;
}

/** Each vertex's `degree` on the diagonal, and 0 elsewhere. O(V²). */
export function degreeMatrix<K, V, E>(graph: ReadonlyGraph<K, V, E>): Matrix<K> {
  const matrix = filledMatrix(viewOf(graph), 0);
  matrix.keys.forEach((key, index) => (matrix.rows[index][index] = graph.degree(key)));
  return matrix;
}

/** The weight of the lightest edge from each vertex to each. O(V² + E). */
export function weightMatrix<K, V, E>(
  graph: ReadonlyGraph<K, V, E>,
  options: MatrixOptions<NoInfer<K>, NoInfer<E>> = {},
): Matrix<K> {
  const view = viewOf(graph, options, [...WEIGHT_OPTIONS, "missing"]);
  const { keys, rows } = filledMatrix(view, Infinity);
  const costs = costsOf(view, options.weight);
  forEachWay(view.indexed, (from, to, edge) => {
    rows[from][to] = Math.min(rows[from][to], costs[edge]);
  });
  for (const row of rows) copyRow(row, row, options.missing);
  return { keys, rows };
}

/** The weight of the lightest path from each vertex to each, as `allPairsShortestPaths` finds it. */
export function distanceMatrix<K, V, E>(
  graph: ReadonlyGraph<K, V, E>,
  options: MatrixOptions<NoInfer<K>, NoInfer<E>> = {},
): Matrix<K> {
  const view = viewOf(graph, options, [...WEIGHT_OPTIONS, "missing"]);
  const matrix = filledMatrix(view, Infinity);
  const treeFrom = johnson(view, costsOf(view, options.weight));
  matrix.rows.forEach((row, source) => copyRow(treeFrom(source).distances, row, options.missing));
  return matrix;
}

function filledMatrix<K, E>(view: GraphView<K, E>, entry: number): Matrix<K> {
  const { vertexCount } = view.indexed;
  if (vertexCount > MAX_MATRIX_VERTICES) {
    const problem = `a matrix holds at most ${MAX_MATRIX_VERTICES} vertices, not ${vertexCount}`;
    throw new GraphError("RESOURCE_EXHAUSTED", problem);
  }
  const keys = view.keys(indexesWhere(vertexCount, () => true));
  return { keys, rows: keys.map(() => new Array<number>(vertexCount).fill(entry)) };
}

function forEachWay(
  { edgeCount, tails, heads, directed }: IndexedGraph,
  visit: (from: number, to: number, edge: number) => void,
): void {
  for (let edge = 0; edge < edgeCount; edge++) {
    visit(tails[edge], heads[edge], edge);
    if (!directed) visit(heads[edge], tails[edge], edge);
  }
}

function copyRow(from: ArrayLike<number>, to: number[], missing: number = Infinity): void {
  for (let index = 0; index < from.length; index++) {
    to[index] = from[index] === Infinity ? missing : from[index];
  }
}
