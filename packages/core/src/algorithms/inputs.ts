// What the public functions do first: check their arguments and get the view that they run on.

import { quote } from "../quote.js";
import type { Edge } from "../graph/elements.js";
import { badArgument, edgeError, GraphError } from "../graph/graph-error.js";
import { GraphView, VIEW } from "../graph/graph-view.js";
import { indexesWhere, keepEdges } from "../graph/indexed-graph.js";
import type { ReadonlyGraph } from "../graph/readonly-graph.js";
import { checkFields } from "../graph/check-fields.js";

export interface EdgeTypeOption {
  /** Uses only the edges of this type. */
  readonly edgeType?: string;
}

export interface WeightOptions<K = string, E = unknown> extends EdgeTypeOption {
  /** Stands in for each edge's weight, and is called once for every edge. Infinity bars the edge. */
  readonly weight?: (edge: Edge<K, E>) => number;
}

/** How many edge types keep their index between calls, for each graph. */
const MAX_CACHED_TYPES = 16;
const typedViews = new WeakMap<object, Map<string, unknown>>();

/** The graph's view, narrowed by `options.edgeType`. `fields` are all the options there are. */
export function viewOf<K, V, E>(
  graph: ReadonlyGraph<K, V, E>,
  options: object = {},
  fields: readonly string[] = [],
): GraphView<K, E> {
  if (typeof graph?.[VIEW] !== "function") throw badArgument("the graph", "a Graph", graph);
  checkFields("the options", options, fields);
  const view = graph[VIEW]();
  const { edgeType } = options as EdgeTypeOption;
  if (edgeType === undefined) return view;
  if (typeof edgeType !== "string") throw badArgument("edgeType", "a string", edgeType);
  const cache = typedViews.get(view) ?? new Map<string, unknown>();
  typedViews.set(view, cache);
  if (!cache.has(edgeType)) {
    if (cache.size === MAX_CACHED_TYPES) cache.clear();
    const kept = indexesWhere(view.indexed.edgeCount, (edge) => view.edge(edge).type === edgeType);
    const indexed = keepEdges(view.indexed, kept);
    cache.set(edgeType, new GraphView(indexed, view.vertices, (edge) => view.edge(kept[edge])));
  }
  return cache.get(edgeType) as GraphView<K, E>;
}

export const WEIGHT_OPTIONS = ["weight", "edgeType"];

/** Each edge's own weight, or what `weight` makes of it. */
export function costsOf<K, E>(
  view: GraphView<K, E>,
  weight: ((edge: Edge<K, E>) => number) | undefined,
): ArrayLike<number> {
  if (weight === undefined) return view.indexed.weights;
  if (typeof weight !== "function") throw badArgument("weight", "a function of an edge", weight);
  return new Float64Array(view.indexed.edgeCount).map((_, index) => {
    const edge = view.edge(index);
    const cost = weight(edge);
    if (typeof cost === "number" && cost > -Infinity) return cost;
    throw edgeError("INVALID_ARGUMENT", edge, `cannot weigh ${quote(cost)}`);
  });
}

export function requireDirected(view: { indexed: { directed: boolean } }, call: string): void {
  if (view.indexed.directed) return;
  throw new GraphError("FAILED_PRECONDITION", `${call} needs a directed graph`);
}

/** Passes a whole number from 0 up, or Infinity. */
export function checkCount(name: string, count: number): number {
  if (count === Infinity || (Number.isInteger(count) && count >= 0)) return count;
  throw badArgument(name, "a whole number, 0 or more", count);
}

export function checkChoice<T extends string>(name: string, choice: T, choices: readonly T[]): T {
  if (choices.includes(choice)) return choice;
  throw badArgument(name, `one of ${choices.join(", ")}`, choice);
}
